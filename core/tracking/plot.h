#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

namespace radartrack {

// A position as a radar measures it, from its antenna. A noise given here replaces the sensor's.
struct PolarPosition {
  double range_m = 0;                   // Slant range.
  double azimuth_deg = 0;               // Clockwise from the sensor's heading: by default, north.
  std::optional<double> elevation_deg;  // Above the sensor's horizontal.
  std::optional<double> sigma_range_m;
  std::optional<double> sigma_azimuth_deg;

  bool operator==(const PolarPosition&) const = default;
};

// A position in the scene's frame, or east and north of the sensor.
struct CartesianPosition {
  double x_m = 0;
  double y_m = 0;
  std::optional<double> z_m;
  std::optional<double> sigma_position_m;  // On each axis; replaces the sensor's.
  bool from_sensor = false;  // Whether x and y are east and north of the sensor's own place.

  bool operator==(const CartesianPosition&) const = default;
};

// A position on WGS 84. The first one places a scene that has no origin yet.
struct GeodeticPosition {
  double latitude_deg = 0;
  double longitude_deg = 0;
  std::optional<double> sigma_position_m;  // On each axis; replaces the sensor's.

  bool operator==(const GeodeticPosition&) const = default;
};

// How a plot was measured.
enum class PlotSource : std::uint8_t {
  kUnknown,
  kPrimary,
  kSecondary,
  kCombined,  // Primary and secondary.
  kModeS,
  kModeSCombined,  // Primary and Mode S.
  // The rest come from sensors that have no scan.
  kAdsB,
  kMultilateration,
  kAis,
  kSystemTrack,  // Another tracker's output.
};

// The name used in files: lower case, with underscores. `kUnknown` is empty.
std::string_view Name(PlotSource source);

// What a sensor says of a target.
struct TargetFlags {
  bool test = false;  // A test target, or a fixed transponder that monitors the sensor.
  bool simulated = false;
  bool reflection = false;  // The ghost of a target that is elsewhere.
  bool spi = false;         // Special position identification: the pilot pressed IDENT.

  bool operator==(const TargetFlags&) const = default;
};

// One detection.
struct Plot {
  // When it was measured, on any clock that the scene's sensors share.
  double time_s = 0;
  // The sensor's id. It may be empty in a scene with one sensor.
  std::string sensor;
  std::variant<PolarPosition, CartesianPosition, GeodeticPosition> position;
  // Reported height, such as Mode C. It wins over an elevation or a z.
  std::optional<double> altitude_m;
  // Relative to the sensor, and positive when the target recedes.
  std::optional<double> range_rate_mps;
  // The 12-bit code, which is written in octal: 7700 is 07700.
  std::optional<std::uint16_t> mode_a;
  // The 24-bit aircraft address.
  std::optional<std::uint32_t> mode_s;
  std::string callsign;
  // Comes back in the update that this plot causes. By default, the count of plots before it.
  std::optional<std::uint64_t> number;
  // A ship's Maritime Mobile Service Identity, of up to nine digits.
  std::optional<std::uint32_t> mmsi;
  // The echo's strength, such as its signal-to-noise ratio, on the sensor's own scale.
  std::optional<double> strength_db;
  PlotSource source = PlotSource::kUnknown;
  TargetFlags flags;
  // What the target or the sensor says of its motion over the ground. The course is clockwise from
  // true north. A speed without a course counts only if it is zero.
  std::optional<double> reported_speed_mps;
  std::optional<double> reported_course_deg;
  std::string name;  // A ship's.
  // A 24-bit address that is no aircraft's own: an anonymous, duplicate or TIS-B one. It leads to a
  // track as `mode_s` does, but is not published.
  std::optional<std::uint32_t> non_icao_address;

  bool operator==(const Plot&) const = default;
};

}  // namespace radartrack
