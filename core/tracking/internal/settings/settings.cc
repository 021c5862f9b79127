#include "radartrack/core/tracking/internal/settings/settings.h"

#include <algorithm>
#include <limits>

#include "radartrack/core/tracking/internal/models/sensor_model.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

constexpr double kDefaultMaxLagS = 10;
constexpr double kDefaultMaxStillS = 60;

TrackModel ModelOf(Motion kind, const TrackerOptions& options, bool adapts) {
  TrackModel model{TargetClass::Of(kind), options.filter, adapts, options.tracking_index,
                   *options.gate_sigmas};
  model.fade_per_s = 1 / model.manoeuvre_time_s;
  const bool fades = adapts && (model.filter == FilterKind::kAlphaBetaGamma ||
                                model.filter == FilterKind::kKalman);
  model.longest_push_s = fades ? model.manoeuvre_time_s : std::numeric_limits<double>::infinity();
  model.max_speed_mps =
      options.max_speed_mps.value_or(std::max(model.max_speed_mps, options.min_speed_mps));
  model.quiet_noise_mps2 = options.manoeuvre_noise_mps2.value_or(adapts ? model.quiet_noise_mps2
                                                                        : model.initial_noise_mps2);
  if (model.filter == FilterKind::kAlpha) {
    // To a filter with no velocity, any movement is a manoeuvre.
    model.sudden_mps2 = model.peak_noise_mps2 = model.max_speed_mps / 2;
    model.initial_noise_mps2 = model.max_speed_mps / 4;
  }
  model.peak_noise_mps2 = std::max(model.peak_noise_mps2, model.quiet_noise_mps2);
  model.initial_noise_mps2 =
      std::max(adapts ? model.initial_noise_mps2 : 0, model.quiet_noise_mps2);
  return model;
}

}  // namespace

Settings::Settings(const TrackerOptions& given)
    : options(given),
      adapts(given.adaptive && !given.tracking_index),
      max_still_s(given.max_still_s.value_or(given.max_lost_s.value_or(kDefaultMaxStillS))) {
  options.gate_sigmas = given.gate_sigmas.value_or(kGateSigmas);
  options.max_lag_s = given.max_lag_s.value_or(kDefaultMaxLagS);
  std::ranges::transform(kClasses, models.begin(),
                         [&](Motion kind) { return ModelOf(kind, options, adapts); });
}

TrackerOptions Settings::InForce(Motion kind) const {
  TrackerOptions filled = options;
  filled.motion = kind;
  filled.max_speed_mps = Of(kind).max_speed_mps;
  filled.manoeuvre_noise_mps2 = Of(kind).quiet_noise_mps2;
  filled.max_lost_s = options.max_lost_s.value_or(Surroundings::Of(kind).max_lost_s);
  filled.max_silent_s =
      options.max_silent_s.value_or(options.max_lost_s.value_or(kDefaultMaxSilentS));
  filled.max_still_s = max_still_s;
  filled.reorder_window_s =
      options.reorder_window_s.value_or(SensorModel::Of(kind).reorder_window_s);
  return filled;
}

}  // namespace radartrack
