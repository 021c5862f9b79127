#include "radartrack/proto/fields.h"
#include "radartrack/proto/wire_reader.h"

namespace radartrack {

static bool ReadField(int field, WireReader& reader, PolarPosition& position) {
  using Fields = v1::PolarPosition;
  switch (field) {
    case Fields::kRangeMFieldNumber:
      return reader.Double(position.range_m);
    case Fields::kAzimuthDegFieldNumber:
      return reader.Double(position.azimuth_deg);
    case Fields::kElevationDegFieldNumber:
      return reader.Double(position.elevation_deg);
    default:
      return false;
  }
}

static bool ReadField(int field, WireReader& reader, CartesianPosition& position) {
  using Fields = v1::CartesianPosition;
  switch (field) {
    case Fields::kXMFieldNumber:
      return reader.Double(position.x_m);
    case Fields::kYMFieldNumber:
      return reader.Double(position.y_m);
    case Fields::kZMFieldNumber:
      return reader.Double(position.z_m);
    default:
      return false;
  }
}

static bool ReadField(int field, WireReader& reader, GeodeticPosition& position) {
  using Fields = v1::GeodeticPosition;
  switch (field) {
    case Fields::kLatitudeDegFieldNumber:
      return reader.Double(position.latitude_deg);
    case Fields::kLongitudeDegFieldNumber:
      return reader.Double(position.longitude_deg);
    default:
      return false;
  }
}

template <typename Position>
static bool ReadPosition(WireReader& reader, Plot& plot) {
  WireReader message;
  auto& position = plot.position.emplace<Position>();
  return reader.Message(message) &&
         message.EachField([&](int field) { return ReadField(field, message, position); });
}

// Knows only the fields that most plots have. `plot` must be new.
static bool ReadUsualPlot(WireReader reader, Plot& plot) {
  int positions = 0;
  const bool usual = reader.EachField([&](int field) {
    using Fields = v1::Plot;
    switch (field) {
      case Fields::kTimeSFieldNumber:
        return reader.Double(plot.time_s);
      case Fields::kSensorFieldNumber:
        return reader.AsciiText(plot.sensor);
      case Fields::kPolarFieldNumber:
        ++positions;
        return ReadPosition<PolarPosition>(reader, plot);
      case Fields::kCartesianFieldNumber:
        ++positions;
        return ReadPosition<CartesianPosition>(reader, plot);
      case Fields::kGeodeticFieldNumber:
        ++positions;
        return ReadPosition<GeodeticPosition>(reader, plot);
      case Fields::kAltitudeMFieldNumber:
        return reader.Double(plot.altitude_m);
      case Fields::kRangeRateMpsFieldNumber:
        return reader.Double(plot.range_rate_mps);
      case Fields::kModeAFieldNumber:
        return reader.Unsigned(plot.mode_a);
      case Fields::kModeSFieldNumber:
        return reader.Unsigned(plot.mode_s);
      case Fields::kCallsignFieldNumber:
        return reader.AsciiText(plot.callsign);
      case Fields::kNumberFieldNumber:
        return reader.Unsigned(plot.number);
      case Fields::kMmsiFieldNumber:
        return reader.Unsigned(plot.mmsi);
      case Fields::kStrengthDbFieldNumber:
        return reader.Double(plot.strength_db);
      case Fields::kSourceFieldNumber:
        return reader.Unsigned(plot.source, v1::PlotSource_MAX);
      case Fields::kReportedSpeedMpsFieldNumber:
        return reader.Double(plot.reported_speed_mps);
      case Fields::kReportedCourseDegFieldNumber:
        return reader.Double(plot.reported_course_deg);
      default:
        return false;
    }
  });
  return usual && positions == 1;
}

bool ParsePlot(std::string_view bytes, v1::Plot& scratch, Plot& plot) {
  if (ReadUsualPlot(WireReader(bytes), plot)) return true;
  if (!scratch.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) return false;
  plot = FromProto(scratch);
  return true;
}

}  // namespace radartrack
