#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <variant>

#include "radartrack/core/formats/asterix/datagram.h"
#include "radartrack/core/formats/asterix/record.h"
#include "radartrack/core/geometry/coordinates.h"
#include "radartrack/core/tracking/plot.h"

namespace radartrack::asterix {

// What one record says, in SI units, before its time is rebuilt.
struct Message {
  enum class Kind : std::uint8_t {
    kPlot,
    kService,
    kNoDetection,
    kNoPosition,
    kBadPosition,
    kSuspect
  };
  enum class Stamp : std::uint8_t {
    kNone,
    kTimeOfDay,
    kTruncated,  // The time of day modulo 512 s.
  };

  Kind kind = Kind::kService;
  std::uint16_t source = 0;  // SAC, then SIC.
  Stamp stamp = Stamp::kNone;
  double stamp_s = 0;
  std::optional<Arrival> arrival;
  std::optional<double> azimuth_deg;  // Of a plot or a marker.

  std::variant<PolarPosition, CartesianPosition, GeodeticPosition> position;
  std::optional<double> altitude_m;
  std::optional<double> height_m;  // Above sea level, as a 3D radar measured it.
  std::optional<double> range_rate_mps;
  std::optional<std::uint16_t> mode_a;
  std::optional<std::uint32_t> mode_s;
  bool icao_address = true;  // If not, `mode_s` is anonymous, duplicate or a vehicle's.
  std::optional<double> speed_mps;
  std::optional<double> course_deg;
  std::array<char, 9> callsign{};  // Ends at its first zero.

  std::optional<double> scan_period_s;
  std::optional<GeodeticPoint> site;

  SensorKind sensor_kind = SensorKind::kRadar;
  PlotSource plot_source = PlotSource::kUnknown;
  TargetFlags flags;
};

// The best of the record's full times of day, if it has any.
std::optional<double> TimeOfDayOf(const Record& record);

// Fills a fresh `message` with all but its source and arrival.
void Interpret(const Record& record, Message& message);

}  // namespace radartrack::asterix
