#pragma once

#include "radartrack/core/tracking/internal/filter/gaussian_state.h"
#include "radartrack/core/tracking/internal/filter/manoeuvre_level.h"

namespace radartrack {

// A new track's velocity on each axis, as shares of the top speed: in general, once it is seen to
// move, and when at rest. All four are tuned.
inline constexpr double kSpeedPrior = 0.32;
inline constexpr double kMovingSpeed = 0.6;
inline constexpr double kRestSpeed = 0.02;
inline constexpr double kAccelerationPrior =
    0.06;  // As a share of the class's sudden acceleration.

// A track's alpha-beta-gamma filter in x and y. innovation.h compares a plot with it, and
// alpha_beta_gamma.h corrects it by one.
template <typename Real>
struct HorizontalFilterOf : PlaneState<Real> {
  void PredictTo(Real later_s, const TrackModel& model) {
    const MotionStep step(later_s - time_s, model);
    this->Predict(step, manoeuvre.noise_variance() * step.noise_scale);
    time_s = later_s;
  }

  Real time_s{};
  ManoeuvreLevel<Real> manoeuvre;
};
using HorizontalFilter = HorizontalFilterOf<double>;

// The filter of a track that has one plot.
inline HorizontalFilter FirstFilter(double time_s, Vector2 position_m, const Covariance2& noise,
                                    const TrackModel& model) {
  HorizontalFilter filter;
  filter.time_s = time_s;
  filter.manoeuvre.SetNoise(model.initial_noise_mps2);
  filter.position = position_m;
  filter.pp = noise;
  if (model.filter == FilterKind::kAlpha) return filter;
  filter.vv =
      Widened(filter.vv, Square(kSpeedPrior * model.usual_speed_share * model.max_speed_mps));
  if (model.filter == FilterKind::kAlphaBeta) return filter;
  filter.aa = Widened(filter.aa, Square(kAccelerationPrior * model.sudden_mps2));
  return filter;
}

}  // namespace radartrack
