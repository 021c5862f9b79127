#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string>

#include "radartrack/core/geometry/local_frame.h"
#include "radartrack/core/tracking/fate.h"
#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/internal/sensors/clutter_map.h"
#include "radartrack/core/tracking/internal/sensors/measurement.h"
#include "radartrack/core/tracking/internal/sensors/sensor_timing.h"
#include "radartrack/core/tracking/internal/settings/settings.h"
#include "radartrack/core/tracking/internal/support/schema.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

inline constexpr double kNever = std::numeric_limits<double>::infinity();

// A pause this long, in scans, ends a staring sensor's frame.
inline constexpr double kFrameGap = 0.02;

inline constexpr double kSilentAfterScans = 3;

// For messages.
inline std::string SensorName(const std::string& id) {
  return id.empty() ? "the sensor" : "sensor \"" + id + "\"";
}

// What is known of a sensor's scan, besides its configuration.
struct ScanDetails {
  double frame_gap_s = 0;  // Zero for the usual.
  bool scans = true;       // If not, as in ADS-B, each target reports in its own time.
  double delay_s = 0;      // How far out of order its kind of sensor is, beyond the reorder window.
  std::optional<Motion> kind;  // What it seems to watch, in a scene whose sensors differ in that.
  bool provisional = false;    // The period is a guess, so the sensor's misses say little.
};

// What the data have shown of the settings that a sensor's configuration leaves open.
struct LearnedSettings {
  std::optional<double> sigma_range_m;
  std::optional<double> sigma_azimuth_deg;
  std::optional<double> sigma_position_m;
  std::optional<double> detection_probability;
  std::optional<bool> grouping;
};

// Whether a sensor's range rates agree with its ranges. Only then do they reach the filters.
enum class RangeRates : std::uint8_t { kUnproven, kSound, kContradicted };

// Measured minus true.
struct SensorBias {
  double range_m = 0;
  double azimuth_deg = 0;
  double time_s = 0;
};

// One sensor of a network: where it is, what it covers, and how its plots become measurements.
// `map` is the network's place on the Earth; a network without one is flat.
class Sensor {
 public:
  Sensor() = default;
  // `given` has its scan filled in. `surveyed_reach_m` is that of the plots so far.
  Sensor(const SensorConfig& given, double surveyed_reach_m, const std::optional<LocalFrame>& map,
         const Settings& settings);

  // As configured, and with the defaults of the preset.
  const SensorConfig& given() const { return given_; }
  const SensorConfig& config() const { return config_; }
  double period_s() const { return *config_.scan_period_s; }
  bool rotating() const { return *config_.rotating; }
  double detection_probability() const;
  std::string name() const { return SensorName(config_.id); }
  // A pause this long ends a staring sensor's frame.
  double frame_gap_s() const {
    return scan.frame_gap_s > 0 ? scan.frame_gap_s : kFrameGap * period_s();
  }

  // Takes new settings, and keeps what it has learned.
  void Adjust(const SensorConfig& given, const std::optional<LocalFrame>& map,
              const Settings& settings);

  // What is assumed of its points, until their noise is learned.
  double UsualPositionSigmaM(const Settings& settings) const;
  const LearnedSettings& learned() const { return learned_; }
  void Learn(const LearnedSettings& learned, const Settings& settings);
  bool groups() const { return config_.grouping == true; }

  void Move(const SensorPose& pose, const std::optional<LocalFrame>& map);
  // Stands the sensor on a map that its network has only now been given.
  void StandOn(const LocalFrame& map);
  Vector2 PositionAt(double time_s) const {
    return Horizontal(position_m_) +
           (time_s + bias.time_s - pose_time_s_) * Horizontal(velocity_mps_);
  }
  double height_m() const { return position_m_.z; }
  double heading_deg() const { return heading_deg_; }
  // Between a point in the network's frame and its offset east and north of the sensor.
  Vector2 FromSensor(Vector2 offset_m, double time_s, const std::optional<LocalFrame>& map) const;
  Vector2 ToSensor(Vector2 position_m, double time_s, const std::optional<LocalFrame>& map) const;
  // Whether its plots rest on its own place and heading, as a radar's do.
  bool relative() const { return relative_; }
  // Where a point that it measured lies, once `by` more of range and azimuth is taken off.
  Vector2 Debiased(Vector2 position_m, double time_s, const SensorBias& by) const;
  double reach_m() const { return reach_m_; }  // The range of its farthest plot.
  // Whether it has given plots from as far away.
  bool Reaches(Vector2 position_m, double time_s) const;
  bool Covers(const Vector2& position_m, double time_s) const;

  // The noise of a plot from there, in the form that the sensor gives its plots.
  Covariance2 NoiseAt(Vector2 position_m, double time_s) const;

  // The measurement is on the network's clock, and borrows the plot's callsign.
  Measurement Measure(const Plot& plot, const std::optional<LocalFrame>& map);

  // The configuration, with the position and the reach as they are now known.
  SensorConfig Describe() const;

  ScanDetails scan;
  SensorBias bias;  // As applied.
  // What calibration adds to that once the slice is over.
  std::optional<SensorBias> correction;
  SensorTiming timing;
  RangeRates range_rates = RangeRates::kUnproven;
  std::uint64_t plots_suppressed = 0;
  // For each fate, the latest run of scans in which plots were set aside with it.
  struct Streak {
    double first_s = 0;
    double latest_s = -kNever;
    bool announced = false;
  };
  std::array<Streak, kFateNames.size()> set_aside;
  std::uint32_t rank = 0;  // Its place in the scene's list. The first keeps the reference clock.
  bool removed = false;    // From the configuration. It keeps its index, and covers nothing.
  ClutterMap clutter;
  double last_heard_s = -kNever;  // By a plot or a service message.

  bool silent = false;

 private:
  friend struct Schema<Sensor>;

  SensorConfig InForce(SensorConfig given, const Settings& settings) const;
  void MeasurePolar(const Plot& plot, const PolarPosition& polar,
                    const std::optional<LocalFrame>& map, Measurement& measurement) const;

  void MeasurePoint(Vector2 position_m, std::optional<double> sigma_m, Measurement& measurement);

  SensorConfig given_;
  LearnedSettings learned_;
  SensorConfig config_;
  Vector3 position_m_;
  Vector3 velocity_mps_;
  double pose_time_s_ = 0;
  double heading_deg_ = 0;
  std::optional<LocalFrame> antenna_;
  bool placed_ = false;
  bool relative_ = false;
  bool polar_ = false;  // Its latest plot was.
  bool watches_surface_ = false;
  double reach_m_ = 0;
  double surveyed_reach_m_ = 0;
};

// Of the sensors that have not been removed.
double LongestScanS(std::span<const Sensor> sensors);

// The probability that a target leaves between two of a sensor's looks.
inline double EndingProbability(const Sensor& sensor, const Settings& settings) {
  return sensor.period_s() / (sensor.period_s() + settings.motion.lifetime_s);
}

}  // namespace radartrack
