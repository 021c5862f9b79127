#include "radartrack/core/tracking/internal/settings/settings.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

#include <algorithm>
#include <limits>
#include <optional>

namespace radartrack {
namespace {

constexpr double kDefaultMaxLagS = 10;
constexpr std::uint32_t kLeastLostLooks = 5;

void Default(std::optional<double>& option, double value) { option = option.value_or(value); }

}  // namespace

Settings::Settings(const TrackerOptions& given, Motion kind, bool with_aircraft)
    : options(given),
      motion(with_aircraft ? WithAircraft(PresetFor(kind)) : PresetFor(kind)),
      adapts(given.adaptive && !given.tracking_index) {
  learns_wander = adapts && given.learn_noise && motion.shape.extended;
  keeps_echoes = learns_wander || given.min_speed_mps > 0;
  fade_per_s = 1 / motion.manoeuvre_time_s;
  const bool fades = adapts && (given.filter == FilterKind::kAlphaBetaGamma ||
                                given.filter == FilterKind::kKalman);
  longest_push_s = fades ? motion.manoeuvre_time_s : std::numeric_limits<double>::infinity();
  options.motion = kind;
  Default(options.max_speed_mps, std::max(motion.max_speed_mps, options.min_speed_mps));
  Default(options.manoeuvre_noise_mps2,
          adapts ? motion.quiet_noise_mps2 : motion.initial_noise_mps2);
  Default(options.gate_sigmas, kGateSigmas);
  if (!options.max_lost_s) {
    least_lost_looks = kLeastLostLooks;
    addressed_lost_s = PresetFor(Motion::kAir).max_lost_s;
  }
  Default(options.max_lost_s, motion.max_lost_s);
  Default(options.reorder_window_s, motion.reorder_window_s);
  Default(options.max_lag_s, kDefaultMaxLagS);

  motion.max_speed_mps = *options.max_speed_mps;
  motion.max_lost_s = *options.max_lost_s;
  motion.reorder_window_s = *options.reorder_window_s;
  motion.quiet_noise_mps2 = *options.manoeuvre_noise_mps2;
  if (options.filter == FilterKind::kAlpha) {
    // To a filter with no velocity, any movement is a manoeuvre.
    motion.sudden_mps2 = motion.peak_noise_mps2 = motion.max_speed_mps / 2;
    motion.initial_noise_mps2 = motion.max_speed_mps / 4;
  }
  motion.peak_noise_mps2 = std::max(motion.peak_noise_mps2, motion.quiet_noise_mps2);
  motion.initial_noise_mps2 = adapts ? std::max(motion.initial_noise_mps2, motion.quiet_noise_mps2)
                                     : motion.quiet_noise_mps2;
}

SensorConfig Settings::Complete(SensorConfig sensor, std::optional<Motion> kind) const {
  const MotionPreset usual = kind ? PresetFor(*kind) : motion;
  Default(sensor.sigma_range_m, usual.sigma_range_m);
  Default(sensor.sigma_azimuth_deg, usual.sigma_azimuth_deg);
  Default(sensor.sigma_elevation_deg, 2 * *sensor.sigma_azimuth_deg);
  Default(sensor.sigma_altitude_m, usual.sigma_altitude_m);
  Default(sensor.sigma_position_m, *sensor.sigma_range_m);
  Default(sensor.sigma_range_rate_mps, usual.sigma_range_rate_mps);
  Default(sensor.detection_probability, usual.detection_probability);
  return sensor;
}

}  // namespace radartrack
