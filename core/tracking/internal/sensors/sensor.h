#pragma once

#include <optional>
#include <span>
#include <string>

#include "radartrack/core/geometry/local_frame.h"
#include "radartrack/core/tracking/fate.h"
#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/internal/models/sensor_model.h"
#include "radartrack/core/tracking/internal/sensors/clutter_map.h"
#include "radartrack/core/tracking/internal/sensors/impression.h"
#include "radartrack/core/tracking/internal/sensors/measurement.h"
#include "radartrack/core/tracking/internal/sensors/pose_record.h"
#include "radartrack/core/tracking/internal/sensors/sensor_timing.h"
#include "radartrack/core/tracking/internal/sensors/watched_traffic.h"
#include "radartrack/core/tracking/internal/settings/settings.h"
#include "radartrack/core/tracking/internal/support/bounds.h"
#include "radartrack/core/tracking/internal/support/schema.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

// A pause this long, in scans, ends a staring sensor's frame.
inline constexpr double kFrameGap = 0.02;

inline constexpr double kSilentAfterScans = 3;
// No sensor sees everything, and a miss must never be proof that a target has gone.
inline constexpr double kMaxDetectionProbability = 0.98;

// For messages.
inline std::string SensorName(const std::string& id) {
  return id.empty() ? "the sensor" : "sensor \"" + id + "\"";
}

// What the survey has found of a sensor, besides its configuration.
struct ScanDetails {
  double frame_gap_s = 0;  // Zero for the usual.
  bool scans = true;       // If not, as in ADS-B, each target reports in its own time.
  double delay_s = 0;      // How far out of order its kind of sensor is, beyond the reorder window.
  bool provisional = false;  // The period is a guess, so the sensor's misses say little.
  std::optional<Impression> impression;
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

// What the reports of a sensor with no scan have shown.
struct ReportingHabits {
  // Of the error in a report's time. It starts as that of a time which is cut to whole seconds.
  double timing_variance_s2 = 1.0 / 12;
  // By how many the reported velocities that positions contradict outnumber those they bear out.
  std::int32_t false_velocities = 0;
};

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
  // `given` has its scan filled in.
  Sensor(const SensorConfig& given, const ScanDetails& details,
         const std::optional<LocalFrame>& map, const Settings& settings);

  // As configured, and with the defaults of its model.
  const SensorConfig& given() const { return given_; }
  const SensorConfig& config() const { return config_; }
  double period_s() const { return *config_.scan_period_s; }
  bool rotating() const { return *config_.rotating; }
  double detection_probability() const {
    // Where a sensor seems to see next to nothing, the tracks are more likely at fault.
    return std::clamp(*config_.detection_probability, given_.detection_probability ? 0 : 0.3,
                      kMaxDetectionProbability);
  }
  std::string name() const { return SensorName(config_.id); }
  // A pause this long ends a staring sensor's frame.
  double frame_gap_s() const {
    return scan.frame_gap_s > 0 ? scan.frame_gap_s : kFrameGap * period_s();
  }

  // Takes new settings, and keeps what it has learned.
  void Adjust(const SensorConfig& given, const std::optional<LocalFrame>& map,
              const Settings& settings);

  // The class of target that it mostly watches, with the size of that and what is around it.
  Motion kind() const { return traffic.kind; }
  const ObjectShape& shape() const { return shape_; }
  const Surroundings& surroundings() const { return surroundings_; }
  // What is assumed of it, until its noise is learned.
  const SensorModel& model() const { return model_; }
  bool learns_wander() const { return learns_wander_; }
  const LearnedSettings& learned() const { return learned_; }
  void Learn(const LearnedSettings& learned, const Settings& settings);
  bool groups() const { return config_.grouping == true; }

  // Of a pose whose place is wild, it takes only the heading.
  void Move(const SensorPose& pose, const std::optional<LocalFrame>& map);
  bool pose_is_wild() const { return poses_.wild; }
  // Stands the sensor on a map that its network has only now been given.
  void StandOn(const LocalFrame& map);
  Vector2 PositionAt(double time_s) const {
    return Horizontal(position_m_) +
           (time_s + bias.time_s - pose_time_s_) * Horizontal(velocity_mps_);
  }
  Vector2 posed_velocity_mps() const { return Horizontal(velocity_mps_); }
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

  // The measurement is on the network's clock, and its particulars last until the next call.
  Measurement Measure(const Plot& plot, const std::optional<LocalFrame>& map);

  // The configuration, with the position and the reach as they are now known.
  SensorConfig Describe() const;

  ScanDetails scan;
  WatchedTraffic traffic;
  SensorBias bias;  // As applied.
  // What calibration adds to that once the slice is over.
  std::optional<SensorBias> correction;
  SensorTiming timing;
  ReportingHabits reporting;
  // The motion that its range rates show and no pose has told. Its tracks are relative to that.
  Vector2 own_velocity_mps;
  double scenery_share = 0;  // Of its recent plots.
  RangeRates range_rates = RangeRates::kUnproven;
  std::uint64_t plots_suppressed = 0;
  // Indoors: the log odds that its room gives no echoes, from the time since it last gave one.
  double echo_free_log_odds = 0;
  // For each fate, the latest run of scans in which the plots of one thing were set aside with it.
  struct Streak {
    double first_s = 0;
    double latest_s = -kNever;
    Vector2 latest_m;
    bool announced = false;
  };
  std::array<Streak, kFateNames.size()> set_aside;
  std::uint32_t rank = 0;  // Its place in the scene's list. The first keeps the reference clock.
  bool removed = false;    // From the configuration. It keeps its index, and covers nothing.
  ClutterMap clutter;
  double last_heard_s = -kNever;  // By a plot or a service message.

  bool silent = false;
  bool said_silent = false;    // A notice has said so.
  double pause_s = 0;          // Of its latest silence.
  double longest_pause_s = 0;  // Of those that have ended.

 private:
  friend struct Schema<Sensor>;

  void FitModel(const Settings& settings);
  SensorConfig InForce(SensorConfig given, const Settings& settings);
  void MeasurePolar(const Plot& plot, const PolarPosition& polar,
                    const std::optional<LocalFrame>& map, Measurement& measurement) const;

  [[gnu::noinline]] const Particulars* ParticularsOf(const Plot& plot,
                                                     const std::optional<LocalFrame>& map,
                                                     Vector2 position_m);
  [[gnu::noinline]] void AddPoseNoise(double time_s, Measurement& measurement) const;
  void MeasurePoint(Vector2 position_m, std::optional<double> sigma_m, Measurement& measurement);

  SensorConfig given_;
  LearnedSettings learned_;
  SensorConfig config_;
  Vector3 position_m_;
  Vector3 velocity_mps_;
  double pose_time_s_ = 0;
  double heading_deg_ = 0;
  PoseRecord poses_;
  std::optional<LocalFrame> antenna_;
  bool placed_ = false;
  bool relative_ = false;
  bool polar_ = false;  // Its latest plot was.
  double reach_m_ = 0;
  ObjectShape shape_;
  Surroundings surroundings_;
  SensorModel model_;
  bool learns_wander_ = false;
  std::uint8_t outlier_variance_ = kOutlierVariance;
  Particulars particulars_;  // Scratch.
};

// Of the sensors that have not been removed.
double LongestScanS(std::span<const Sensor> sensors);

// Whether the plot is a report: one that names its target, from a sensor with no scan. Its address
// leads it to its track.
inline bool IsReport(const Measurement& plot, const Sensor& sensor, const Settings& settings) {
  return !sensor.scan.scans && plot.codes.address != Codes::kNone &&
         settings.options.pair_by_address && !sensor.groups();
}

// The probability that a target leaves between two of a sensor's looks.
inline double EndingProbability(const Sensor& sensor) {
  return sensor.period_s() / (sensor.period_s() + sensor.surroundings().lifetime_s);
}

}  // namespace radartrack
