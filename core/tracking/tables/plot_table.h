#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <tuple>
#include <utility>

#include "radartrack/core/tracking/plot.h"
#include "radartrack/core/tracking/scene_config.h"
#include "radartrack/core/tracking/tables/bounds.h"

// The one table of a plot's fields. The check of input, the checkpoint, CSV, JSON Lines and the
// Python engine's columns all follow from it, and the protobuf conversion is tested against it.
namespace radartrack {

// What a column of a plot table can hold, in the order in which columns are written.
enum class PlotField : std::uint8_t {
  kTime,
  kSensor,
  kRange,
  kAzimuth,
  kAltitude,
  kModeA,
  kModeS,
  kCallsign,
  kRangeRate,
  kElevation,
  kX,
  kY,
  kZ,
  kLatitude,
  kLongitude,
  kSigmaRange,
  kSigmaAzimuth,
  kSigmaPosition,
  // These three are never written. They are parts of a time or of a sensor's id.
  kDate,
  kSac,
  kSic,
  kMmsi,
  kStrength,
  kSource,
  kFlags,
  kFromSensor,
  // A moving sensor's pose.
  kOwnX,
  kOwnY,
  kOwnLatitude,
  kOwnLongitude,
  kHeading,
  kOwnVx,
  kOwnVy,
  // These four are never written either.
  kOwnSpeed,
  kOwnCourse,
  kFrame,
  kNumber,
  kReportedSpeed,
  kReportedCourse,
  kName,
  kNonIcaoAddress,
  kCount,  // Not a field. New fields go just before it.
};
inline constexpr std::size_t kPlotFieldCount = static_cast<std::size_t>(PlotField::kCount);

class PlotFields {
 public:
  constexpr PlotFields(std::initializer_list<PlotField> fields = {}) {
    for (const PlotField field : fields) Add(field);
  }
  static constexpr PlotFields All() {
    PlotFields all;
    all.bits_ = ~0ULL;
    return all;
  }

  constexpr void Add(PlotField field) { bits_ |= 1ULL << static_cast<int>(field); }
  constexpr void Merge(PlotFields others) { bits_ |= others.bits_; }
  constexpr bool Has(PlotField field) const { return (bits_ >> static_cast<int>(field) & 1) != 0; }

 private:
  std::uint64_t bits_ = 0;
};

enum class Quantity : std::uint8_t { kText, kTime, kLength, kAngle, kSpeed, kLevel };

struct PlotFieldInfo {
  PlotField field;
  std::string_view name;    // In --column.
  std::string_view column;  // As written, with its unit. Empty if it is never written.
  Quantity quantity;
  std::string_view aliases;  // What headers call it, with spaces between. A ":unit" is implied.
  Bounds bounds;             // Of a number, or of the length of text.
  // Its name in the checkpoint, in Python and in protobuf. PlotRow makes it the column's by
  // default.
  std::string_view member;
};

// A row has a field, and the members that hold it. A column that is no part of a Plot has none.
constexpr auto PlotRow(PlotFieldInfo info, auto... members) {
  if (info.member.empty()) info.member = info.column;
  return std::tuple(info, members...);
}

// The rows are in the order of the Python engine's columns, so a new one goes last.
inline constexpr auto kPlotTable = [] {
  using enum PlotField;
  using Q = Quantity;
  using Polar = PolarPosition;
  using Cartesian = CartesianPosition;
  using Geodetic = GeodeticPosition;
  // clang-format off
  return std::tuple(
      PlotRow({kTime, "time", "time_s", Q::kTime,
               "time t ts timestamp datetime utc utctime epoch epochtime unixtime unixtimestamp "
               "seconds:s tod:tod timeofday:tod basedatetime", kTimeS}, &Plot::time_s),
      PlotRow({kSensor, "sensor", "sensor", Q::kText,
               "sensor sensorid sensorname radar radarid radarname station sacsic"}, &Plot::sensor),
      PlotRow({kRange, "range", "range_m", Q::kLength, "range r rho rng slantrange distance dist",
               {0, kMaxDistanceM}}, &Polar::range_m),
      PlotRow({kAzimuth, "azimuth", "azimuth_deg", Q::kAngle,
               "azimuth az azi azim bearing brg theta", kAzimuthDeg}, &Polar::azimuth_deg),
      PlotRow({kElevation, "elevation", "elevation_deg", Q::kAngle, "elevation elev el", {-90, 90}},
              &Polar::elevation_deg),
      PlotRow({kX, "x", "x_m", Q::kLength, "x east easting posx xpos positionx", kCoordinateM},
              &Cartesian::x_m),
      PlotRow({kY, "y", "y_m", Q::kLength, "y north northing posy ypos positiony", kCoordinateM},
              &Cartesian::y_m),
      PlotRow({kZ, "z", "z_m", Q::kLength, "z up posz zpos positionz", kCoordinateM},
              &Cartesian::z_m),
      PlotRow({kLatitude, "latitude", "latitude_deg", Q::kAngle, "latitude lat", kLatitudeDeg},
              &Geodetic::latitude_deg),
      PlotRow({kLongitude, "longitude", "longitude_deg", Q::kAngle, "longitude lon long lng",
               kLongitudeDeg}, &Geodetic::longitude_deg),
      PlotRow({kSigmaRange, "sigma_range", "sigma_range_m", Q::kLength, "sigmarange", kSigmaM},
              &Polar::sigma_range_m),
      PlotRow({kSigmaAzimuth, "sigma_azimuth", "sigma_azimuth_deg", Q::kAngle, "sigmaazimuth",
               kSigmaDeg}, &Polar::sigma_azimuth_deg),
      PlotRow({kSigmaPosition, "sigma_position", "sigma_position_m", Q::kLength, "sigmaposition",
               kSigmaM}, &Cartesian::sigma_position_m, &Geodetic::sigma_position_m),
      PlotRow({kAltitude, "altitude", "altitude_m", Q::kLength,
               "altitude alt height modec fl:fl flightlevel:fl", {-1e5, kMaxDistanceM}},
              &Plot::altitude_m),
      PlotRow({kRangeRate, "range_rate", "range_rate_mps", Q::kSpeed,
               "rangerate doppler dopplerspeed dopplervelocity radialspeed radialvelocity",
               kVelocityMps}, &Plot::range_rate_mps),
      PlotRow({kModeA, "mode_a", "mode_a", Q::kText, "modea mode3a mode3 mode3acode squawk",
               {0, 07777}}, &Plot::mode_a),
      PlotRow({kModeS, "mode_s", "mode_s", Q::kText,
               "modes modesaddress icao icao24 icaoaddress aircraftaddress targetaddress",
               {0, 0xffffff}}, &Plot::mode_s),
      PlotRow({kCallsign, "callsign", "callsign", Q::kText,
               "callsign aircraftidentification targetidentification", {0, kMaxNameBytes}},
              &Plot::callsign),
      PlotRow({kNumber, "", "", Q::kText, "", {}, "number"}, &Plot::number),
      PlotRow({kMmsi, "mmsi", "mmsi", Q::kText, "mmsi", {0, 999'999'999}}, &Plot::mmsi),
      PlotRow({kStrength, "strength", "strength_db", Q::kLevel,
               "strength signalstrength snr power intensity amplitude rssi rcs", kStrengthDb},
              &Plot::strength_db),
      PlotRow({kSource, "plot_source", "plot_source", Q::kText, "plotsource", {}, "source"},
              &Plot::source),
      PlotRow({kFromSensor, "from_sensor", "from_sensor", Q::kText, "fromsensor"},
              &Cartesian::from_sensor),
      PlotRow({kFlags, "target_flags", "target_flags", Q::kText, "targetflags", {}, "flags"},
              &Plot::flags),
      PlotRow({kReportedSpeed, "reported_speed", "reported_speed_mps", Q::kSpeed,
               "reportedspeed sog:kt speedoverground:kt groundspeed gs:kt speed velocity",
               {0, kMaxSpeedMps}}, &Plot::reported_speed_mps),
      PlotRow({kReportedCourse, "reported_course", "reported_course_deg", Q::kAngle,
               "reportedcourse cog courseoverground course truetrack trackangle track direction",
               kAzimuthDeg}, &Plot::reported_course_deg),
      PlotRow({kName, "name", "name", Q::kText, "name shipname vesselname", {0, kMaxNameBytes}},
              &Plot::name),
      PlotRow({kNonIcaoAddress, "non_icao_address", "non_icao_address", Q::kText, "nonicaoaddress",
               {0, 0xffffff}}, &Plot::non_icao_address),
      PlotRow({kDate, "date", "", Q::kText, "date"}),
      PlotRow({kSac, "sac", "", Q::kText, "sac"}),
      PlotRow({kSic, "sic", "", Q::kText, "sic"}),
      PlotRow({kOwnX, "own_x", "own_x_m", Q::kLength, "ownx owneast ownshipx egox platformx"}),
      PlotRow({kOwnY, "own_y", "own_y_m", Q::kLength, "owny ownnorth ownshipy egoy platformy"}),
      PlotRow({kOwnLatitude, "own_latitude", "own_latitude_deg", Q::kAngle,
               "ownlatitude ownlat ownshiplatitude ownshiplat"}),
      PlotRow({kOwnLongitude, "own_longitude", "own_longitude_deg", Q::kAngle,
               "ownlongitude ownlon ownshiplongitude ownshiplon"}),
      PlotRow({kHeading, "heading", "heading_deg", Q::kAngle,
               "heading hdg ownheading ownshipheading"}),
      PlotRow({kOwnVx, "own_vx", "own_vx_mps", Q::kSpeed, "ownvx"}),
      PlotRow({kOwnVy, "own_vy", "own_vy_mps", Q::kSpeed, "ownvy"}),
      PlotRow({kOwnSpeed, "own_speed", "", Q::kSpeed, "ownspeed ownsog ownshipspeed egospeed"}),
      PlotRow({kOwnCourse, "own_course", "", Q::kAngle, "owncourse owncog ownshipcourse"}),
      PlotRow({kFrame, "frame", "", Q::kText,
               "frame frameno framenr framenum framenumber frameid frameidx frameindex framecount "
               "scan scanno scannumber scanid scanindex"}));
  // clang-format on
}();
static_assert(std::tuple_size_v<decltype(kPlotTable)> == kPlotFieldCount);

inline constexpr std::pair<std::string_view, bool TargetFlags::*> kFlagNames[] = {
    {"test", &TargetFlags::test},
    {"simulated", &TargetFlags::simulated},
    {"reflection", &TargetFlags::reflection},
    {"spi", &TargetFlags::spi},
};

// Calls `visit(info, members...)` with each row.
constexpr void ForEachPlotRow(auto visit) {
  std::apply([&](const auto&... rows) { (std::apply(visit, rows), ...); }, kPlotTable);
}

// Every field, in the order of the enumerators.
inline constexpr auto kPlotFields = [] {
  auto fields =
      std::apply([](const auto&... rows) { return std::array{std::get<0>(rows)...}; }, kPlotTable);
  std::ranges::sort(fields, {}, &PlotFieldInfo::field);
  return fields;
}();

constexpr const PlotFieldInfo& InfoOf(PlotField field) {
  return kPlotFields[static_cast<std::size_t>(field)];
}

// Calls `visit(info, value)` with each member that is directly in `part`, which is a Plot or one
// kind of position.
template <typename Part>
void ForEachMemberOf(Part& part, auto visit) {
  ForEachPlotRow([&](const PlotFieldInfo& info, auto... members) {
    [[maybe_unused]] const auto take = [&]<typename Value, typename Owner>(Value Owner::*member) {
      if constexpr (std::is_same_v<Owner, std::remove_const_t<Part>>) visit(info, part.*member);
    };
    (take(members), ...);
  });
}

// The same for a plot's position, and then for the rest of it.
void ForEachPlotValue(auto& plot, auto visit) {
  std::visit([&](auto& position) { ForEachMemberOf(position, visit); }, plot.position);
  ForEachMemberOf(plot, visit);
}

}  // namespace radartrack
