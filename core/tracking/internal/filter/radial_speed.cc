#include "radartrack/core/tracking/internal/filter/radial_speed.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

#include <algorithm>
#include <cmath>

namespace radartrack {

namespace {

// About how long a lag takes to show.
constexpr double kLagTimeS = 0.2;

}  // namespace

RadialSpeed Residual(const HorizontalFilter& filter, const RadialSpeed& radial, double time_s,
                     const TrackModel& model) {
  const Vector2 axis = radial.line_of_sight;
  if (model.filter == FilterKind::kAlpha) {
    return {axis, radial.speed_mps, Square(model.max_speed_mps)};
  }
  const MotionStep step(time_s - filter.time_s, model);
  const double sudden_variance = filter.manoeuvre.noise_variance() * step.noise_scale +
                                 Square(filter.manoeuvre.sudden_mps2(model) / 2);
  return {axis, radial.speed_mps - Dot(axis, filter.velocity + step.push_s * filter.acceleration),
          radial.variance + filter.VelocityCovarianceAfter(step).Along(axis) +
              sudden_variance * Square(step.noise[1])};
}

void Correct(HorizontalFilter& filter, const RadialSpeed& radial, const TrackModel& model) {
  const Vector2 axis = radial.line_of_sight;
  const double lag_mps = radial.speed_mps - Dot(axis, filter.velocity);
  const double excess =
      Square(lag_mps) - Square(kUnusualSigmas) * (filter.vv.Along(axis) + radial.variance);
  if (excess > 0 && model.adapts && model.filter != FilterKind::kAlpha) {
    filter.vv = filter.vv + Covariance2::FromAxes(axis, excess, 0);
    if (model.filter != FilterKind::kAlphaBeta) {
      const double sudden_mps2 = filter.manoeuvre.sudden_mps2(model) / 2;
      filter.aa =
          filter.aa +
          Covariance2::FromAxes(axis, std::min(Square(sudden_mps2), excess / Square(kLagTimeS)), 0);
    }
  }
  const Covariance2 spread = Widened(filter.vv, radial.variance);
  const double per_variance = 1 / spread.Along(axis);
  const Matrix2 inverse = per_variance * Matrix2::Outer(axis, axis);
  const auto cross = filter.CovarianceWithVelocity();
  const Vector2 residual_mps = (radial.speed_mps - Dot(axis, filter.velocity)) * axis;
  filter.manoeuvre.AddRangeRateResidual(std::sqrt(per_variance) * residual_mps);
  filter.Correct({cross[0] * inverse, cross[1] * inverse, cross[2] * inverse}, cross, residual_mps,
                 spread);
}

}  // namespace radartrack
