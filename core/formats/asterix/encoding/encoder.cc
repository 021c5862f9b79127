#include "radartrack/core/formats/asterix/encoding/encoder.h"

#include <fmt/core.h>

#include <cmath>

#include "radartrack/core/formats/asterix/encoding/record_builder.h"
#include "radartrack/core/formats/input_reader.h"

namespace radartrack::asterix {
namespace {

void RequireWithin(const Profile& profile, std::string_view name, double value_m, double least_m,
                   double most_m) {
  if (value_m >= least_m && value_m <= most_m) return;
  throw FormatError(fmt::format("{} is {} m, but CAT{:03} holds only {:.0f} to {:.0f} m", name,
                                value_m, profile.category, least_m, most_m));
}

std::int64_t AngleCounts(double angle_deg, double unit_deg) {
  return SignedCounts(std::fmod(angle_deg, 360) / unit_deg, 32);
}

// CAT048's TYP. A plot that does not know its source is judged by what it holds.
int DetectionType(const Plot& plot) {
  using enum PlotSource;
  if (plot.source == kPrimary) return 1;
  if (plot.source == kSecondary) return 2;
  if (plot.source == kCombined) return 3;
  if (plot.source == kModeSCombined) return 7;
  if (plot.source == kModeS || plot.mode_s) return 5;
  return plot.mode_a || plot.altitude_m ? 2 : 1;
}

int Cat010Type(const Plot& plot) {
  constexpr int kPrimaryType = 3, kOtherType = 7;
  if (plot.source == PlotSource::kAdsB) return 2;
  if (plot.source == PlotSource::kMultilateration) return plot.mode_s ? 1 : 0;
  const bool radar = plot.source == PlotSource::kUnknown || plot.source == PlotSource::kPrimary;
  return radar && DetectionType(plot) == 1 ? kPrimaryType : kOtherType;
}

// What kind of detection it is, and its flags, as each category codes them.
void PutDescriptor(const Profile& profile, const Plot& plot, RecordBuilder& record) {
  const auto [test, simulated, reflection, spi] = plot.flags;
  const int type = DetectionType(plot);
  if (&profile == &kCat010) {
    record.PutExtended({Cat010Type(plot) << 5, simulated << 7 | test << 6, spi << 7});
  } else if (&profile == &kCat048) {
    record.PutExtended({type << 5 | simulated << 4 | spi << 2, test << 7});
  } else {
    const int cat001_type = type == 5 ? 2 : type & 3;
    const bool track = &profile == &kCat001Track;
    record.PutExtended({track << 7 | simulated << 6 | cat001_type << 4 | spi << 2, test << 7});
  }
}

void AddPosition(const Profile& profile, const Plot& plot, Field field, int number,
                 RecordBuilder& record) {
  if (const auto* polar = std::get_if<PolarPosition>(&plot.position);
      polar && field == Field::kPolar) {
    RequireWithin(profile, "a range", polar->range_m, 0, 0xFFFF * profile.range_unit_m);
    record.Item(number).PutUnsigned(polar->range_m / profile.range_unit_m, 2);
    record.Put(AngleCounts(polar->azimuth_deg, kAzimuthUnitDeg), 2);
  } else if (const auto* cartesian = std::get_if<CartesianPosition>(&plot.position);
             cartesian && field == Field::kCartesian) {
    RequireWithin(profile, "an x", cartesian->x_m, -0x8000, 0x7FFF);
    RequireWithin(profile, "a y", cartesian->y_m, -0x8000, 0x7FFF);
    record.Item(number).PutSigned(cartesian->x_m, 2).PutSigned(cartesian->y_m, 2);
  } else if (const auto* geodetic = std::get_if<GeodeticPosition>(&plot.position);
             geodetic && field == Field::kGeodetic) {
    record.Item(number).PutSigned(geodetic->latitude_deg / kGeodeticUnitDeg, 4);
    record.PutSigned(std::remainder(geodetic->longitude_deg, 360) / kGeodeticUnitDeg, 4);
  }
}

void AddField(const Profile& profile, const Plot& plot, Field field, int number,
              RecordBuilder& record) {
  if (field == Field::kMessageType) {
    record.Item(number).Put(kCat010TargetReport, 1);
  } else if (field == Field::kDescriptor) {
    PutDescriptor(profile, plot, record.Item(number));
  } else if (field == Field::kWarnings && plot.flags.reflection) {
    record.Item(number).Put((profile.category == 1 ? kCat001Reflection : kReflectionWarning) << 1,
                            1);
  } else if (field == Field::kModeA && plot.mode_a) {
    record.Item(number).Put(*plot.mode_a & 07777, 2);
  } else if (field == Field::kFlightLevel && plot.altitude_m) {
    record.Item(number).Put(SignedCounts(*plot.altitude_m / kAltitudeUnitM, 14), 2);
  } else if (field == Field::kAddress && plot.mode_s) {
    record.Item(number).Put(*plot.mode_s, 3);
  } else if (field == Field::kCallsign && !plot.callsign.empty()) {
    record.Item(number).PutCallsign(plot.callsign);
  } else if (field == Field::kIdentification && !plot.callsign.empty()) {
    record.Item(number).Put(0, 1).PutCallsign(plot.callsign);
  } else if (field == Field::kDoppler && std::abs(plot.range_rate_mps.value_or(512)) <= 511) {
    record.Item(number).Put(0x80, 1).Put(SignedCounts(*plot.range_rate_mps, 10), 2);
  } else {
    AddPosition(profile, plot, field, number, record);
  }
}

void AddField(const Profile& /*profile*/, const SensorReport& report, Field field, int number,
              RecordBuilder& record) {
  const double azimuth_deg = report.antenna_azimuth_deg.value_or(0);
  if (field == Field::kMessageType) {
    record.Item(number).Put(azimuth_deg == 0 ? kNorthMarker : kSectorCrossing, 1);
  } else if (field == Field::kSector && azimuth_deg != 0) {
    record.Item(number).Put(AngleCounts(azimuth_deg, kSectorUnitDeg), 1);
  } else if (field == Field::kPeriod && report.scan_period_s) {
    record.Item(number).PutUnsigned(*report.scan_period_s / kTimeUnitS, 2);
  } else if (field == Field::kSite && report.site) {
    record.Item(number).PutSigned(report.site->height_m, 2);
    record.PutSigned(report.site->latitude_deg / kSiteUnitDeg, 3);
    record.PutSigned(std::remainder(report.site->longitude_deg, 360) / kSiteUnitDeg, 3);
  }
}

template <typename Content>
std::string EncodeFields(const Profile& profile, const Content& content,
                         std::optional<std::uint16_t> source) {
  RecordBuilder record;
  int number = 0;
  for (const Item& item : profile.items) {
    ++number;
    if (item.field == Field::kSource && source) {
      record.Item(number).Put(*source, 2);
    } else if (item.field == Field::kTimeOfDay || item.field == Field::kTruncatedTime) {
      record.Item(number).PutTime(content.time_s, item.size);
    } else if (item.field != Field::kUnused) {
      AddField(profile, content, item.field, number, record);
    }
  }
  return record.Finish();
}

}  // namespace

std::string EncodeRecord(const Profile& profile, const Plot& plot,
                         std::optional<std::uint16_t> source) {
  return EncodeFields(profile, plot, source);
}

std::string EncodeRecord(const Profile& profile, const SensorReport& report,
                         std::optional<std::uint16_t> source) {
  return EncodeFields(profile, report, source);
}

std::string EncodeBlock(const Plot& plot, std::uint16_t source) {
  const Profile& profile = std::holds_alternative<PolarPosition>(plot.position) ? kCat048 : kCat010;
  return MakeBlock(profile.category, EncodeRecord(profile, plot, source));
}

}  // namespace radartrack::asterix
