#include "radartrack/core/tracking/internal/filter/height_filter.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/filter/alpha_beta_gamma.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// Chosen by judgement, and checked on recorded Mode C.
constexpr int kOutliersBeforeRestart = 3;
// A sudden vertical acceleration, in units of the vertical manoeuvre noise.
constexpr double kSuddenClimb = 8;
constexpr double kMaxNoiseBoost = 100;
// Targets are spread over the heights that they could climb through in this time.
constexpr double kSpreadTimeS = 300;
// What a radar measures by elevation, clutter too, lies within about this many radians.
constexpr double kElevationSpread = 0.2;
constexpr double kGarbledHeight = 0.02;

}  // namespace

double HeightFilter::HeightAt(double time_s, const TrackModel& model) const {
  return state_.PositionAfter(MotionStep(time_s - time_s_, model));
}

double HeightFilter::LikelihoodRatio(const Measurement& plot, const TrackModel& model) const {
  if (!known()) return 1;
  const Residual residual = Compare(plot, model);
  double spread_m = kSpreadTimeS * model.climb_rate_mps;
  const double range_m = Length({plot.ground_range_m, plot.height_m - plot.sensor_height_m});
  if (!plot.has_altitude) spread_m = std::min(spread_m, kElevationSpread * range_m);
  const double peak = std::max(1.0, 0.4 * spread_m / std::sqrt(residual.variance_m2));
  return kGarbledHeight +
         peak / Square(Square(1 + Square(residual.metres) / (7 * residual.variance_m2)));
}

bool HeightFilter::InGate(const Measurement& plot, const TrackModel& model) const {
  if (!plot.has_height()) return false;
  // Most plots are plainly inside, whatever the filter's own variance.
  const double t = plot.time_s - time_s_;
  const double most_m = std::abs(plot.height_m - state_.position - t * state_.velocity) +
                        std::abs(state_.acceleration) * t * t / 2;
  if (Square(most_m) < Square(kGateSigmas) * plot.height_variance_m2) return true;
  const Residual residual = Compare(plot, model);
  return Square(residual.metres) <= Square(kGateSigmas) * residual.variance_m2;
}

void HeightFilter::PredictTo(double time_s, const TrackModel& model) {
  const MotionStep step(time_s - time_s_, model);
  state_.Predict(step, NoiseVariance(step, model));
  time_s_ = time_s;
}

void HeightFilter::Update(const Measurement& plot, const TrackModel& model) {
  const bool believed = known() && InGate(plot, model);
  if (known() && !believed && ++outliers_ < kOutliersBeforeRestart) return;
  outliers_ = 0;
  if (!believed) {
    *this = {};
    time_s_ = plot.time_s;
    state_.position = plot.height_m;
    state_.pp = plot.height_variance_m2;
    state_.vv = Square(model.climb_rate_mps);
    return;
  }

  const MotionStep step(plot.time_s - time_s_, model);
  const double noise_mps2 = step.IndexNoise(noise_boost_ * Square(model.vertical_noise_mps2));
  PredictTo(plot.time_s, model);
  const AxisVector<double> cross = state_.CovarianceWithPosition();
  const double variance_m2 = cross[0] + plot.height_variance_m2;
  const double residual_m = plot.height_m - height_m();
  const double index = IndexOf(noise_mps2, Sqrt(plot.height_variance_m2), step.interval_s, model);
  state_.Correct(
      ChooseWeights(model.filter, index, step.interval_s,
                    {cross[0] / variance_m2, cross[1] / variance_m2, cross[2] / variance_m2}),
      cross, residual_m, variance_m2);
  if (model.adapts) {
    noise_boost_ = std::clamp(noise_boost_ * (0.6 + 0.4 * Square(residual_m) / variance_m2), 1.0,
                              kMaxNoiseBoost);
  }
}

HeightFilter::Residual HeightFilter::Compare(const Measurement& plot,
                                             const TrackModel& model) const {
  const MotionStep step(plot.time_s - time_s_, model);
  const double sudden_variance = Square(kSuddenClimb * model.vertical_noise_mps2);
  return {plot.height_m - state_.PositionAfter(step),
          state_.PositionCovarianceAfter(step) + plot.height_variance_m2 +
              (NoiseVariance(step, model) + sudden_variance) * Square(step.noise[0])};
}

double HeightFilter::NoiseVariance(const MotionStep<double>& step, const TrackModel& model) const {
  return noise_boost_ * Square(model.vertical_noise_mps2) * step.noise_scale;
}

}  // namespace radartrack
