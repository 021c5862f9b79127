#include "radartrack/core/tracking/internal/horizontal_filter.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "radartrack/core/tracking/internal/axis_gains.h"

namespace radartrack {
namespace {

// A new track's velocity on each axis, as shares of the top speed: in general, once it is seen to
// move, and when at rest.
constexpr double kSpeedPrior = 0.32;
constexpr double kMovingSpeed = 0.6;
constexpr double kRestSpeed = 0.02;
constexpr double kAccelerationPrior = 0.06;  // As a share of the preset's surprise.

// An outlier has this much more of its own noise, and of its range noise in every direction.
constexpr double kOutlierVariance = 2;
constexpr double kOutlierRangeVariance = 0.5;
constexpr double kOutlierProbability = 0.01;
constexpr double kMaxSurpriseProbability = 0.3;
// How much of a sudden acceleration's variance widens the update that finds it.
constexpr double kSurpriseWidening = 0.5;

// An ellipse of Student's t distribution, which needs no exponential.
struct Ellipse {
  Ellipse(const Covariance2& covariance, Vector2 residual_m)
      : per_area(1 / std::sqrt(covariance.Determinant())),
        distance_squared(covariance.Along(Clockwise(residual_m)) * Square(per_area)) {}

  // Densities, times 2 pi: nearly normal with 14 degrees of freedom, and heavy-tailed with 6.
  double Narrow() const {
    return per_area / Square(Square(Square(1 + distance_squared * (1.0 / 14))));
  }
  double Wide() const { return per_area / Square(Square(1 + distance_squared * (1.0 / 6))); }

  double per_area;
  double distance_squared;
};

// The weights of one axis, from the predicted state's covariance with the position on that axis.
AxisVector WeightsAlong(Vector2 axis, const HorizontalFilter::State& state, double inverse_variance,
                        FilterKind filter, double index, double interval_s) {
  return ChooseWeights(
      filter, index, interval_s,
      {Dot(axis, state.pp * axis) * inverse_variance, Dot(axis, state.pv * axis) * inverse_variance,
       Dot(axis, state.pa * axis) * inverse_variance});
}

AxisRecord RecordOf(double residual_m, double variance_m2, double index, const AxisVector& weights,
                    double interval_s) {
  return {static_cast<float>(residual_m),
          std::sqrt(static_cast<float>(variance_m2)),
          static_cast<float>(index),
          static_cast<float>(weights[0]),
          static_cast<float>(weights[1] * interval_s),
          static_cast<float>(2 * weights[2] * Square(interval_s))};
}

}  // namespace

HorizontalFilter::HorizontalFilter(const Measurement& plot, const Settings& settings)
    : time_s_(plot.time_s), manoeuvre_(settings.motion.initial_noise_mps2), sensor_(plot.sensor) {
  state_.position = plot.position_m;
  state_.pp = Matrix2(plot.Noise());
  if (settings.options.filter == FilterKind::kAlpha) return;
  state_.vv = Matrix2(Square(kSpeedPrior * settings.motion.max_speed_mps));
  if (settings.options.filter == FilterKind::kAlphaBeta) return;
  state_.aa = Matrix2(Square(kAccelerationPrior * settings.motion.surprise_mps2));
}

Innovation HorizontalFilter::Compare(const Measurement& plot, Vector2 shift_m,
                                     const Settings& settings) const {
  const MotionStep step(plot.time_s - time_s_, settings);
  const MotionPreset& motion = settings.motion;
  const double push_s4 = Square(step.noise[0]);
  const Covariance2 noise = plot.Noise();
  const Vector2 residual_m = plot.position_m + shift_m - state_.PositionAfter(step);
  const Covariance2 expected_m2 = state_.PositionCovarianceAfter(step).AsCovariance().Widened(
                                      manoeuvre_.noise_variance() * step.noise_scale * push_s4) +
                                  noise;
  const double sudden_m2 =
      (Square(manoeuvre_.surprise_mps2(settings)) + manoeuvre_.noise_variance()) * push_s4 +
      kOutlierRangeVariance * plot.along_variance_m2;
  const Ellipse narrow(expected_m2, residual_m);
  const Ellipse wide((expected_m2 + noise * kOutlierVariance).Widened(sudden_m2), residual_m);

  const double prior = std::min(kMaxSurpriseProbability,
                                kOutlierProbability + step.interval_s / motion.surprise_interval_s);
  const double surprising = prior * wide.Wide();
  double density = (1 - prior) * narrow.Narrow() + surprising;
  Innovation innovation{residual_m};
  innovation.along_variance_m2 = expected_m2.Along(plot.line_of_sight);
  innovation.across_variance_m2 = expected_m2.Along(Clockwise(plot.line_of_sight));
  innovation.distance_squared = narrow.distance_squared;
  innovation.gate_distance_squared = wide.distance_squared;
  innovation.gate_widening = narrow.per_area / wide.per_area;
  if (fresh_) {
    // Many targets appear at rest, where a search out to the top speed would never find them.
    const double creep_m = kRestSpeed * motion.max_speed_mps * step.interval_s;
    const double resting =
        motion.resting_share *
        Ellipse((position_spread() + noise).Widened(Square(creep_m)), residual_m).Narrow();
    density = resting + (1 - motion.resting_share) * density;
    innovation.stillness = resting / density;
  } else {
    innovation.surprise = surprising / density;
  }
  innovation.density_per_m2 = density * (std::numbers::inv_pi / 2);
  return innovation;
}

RadialSpeed HorizontalFilter::Compare(const RadialSpeed& radial, double time_s,
                                      const Settings& settings) const {
  const Vector2 axis = radial.line_of_sight;
  if (settings.options.filter == FilterKind::kAlpha) {
    return {axis, radial.speed_mps, Square(settings.motion.max_speed_mps)};
  }
  const MotionStep step(time_s - time_s_, settings);
  const Matrix2 spread = state_.vv + step.push_s * (2 * state_.va + step.push_s * state_.aa);
  const double sudden_variance = manoeuvre_.noise_variance() * step.noise_scale +
                                 Square(manoeuvre_.surprise_mps2(settings) / 2);
  return {axis, radial.speed_mps - Dot(axis, state_.velocity + step.push_s * state_.acceleration),
          radial.variance + Dot(axis, spread * axis) + sudden_variance * Square(step.noise[1])};
}

void HorizontalFilter::Predict(double time_s, const Settings& settings) {
  const MotionStep step(time_s - time_s_, settings);
  state_.Predict(step, manoeuvre_.noise_variance() * step.noise_scale);
  time_s_ = time_s;
}

double HorizontalFilter::Update(const Measurement& plot, const Innovation& innovation,
                                const Settings& settings, AxisRecord& along, AxisRecord& across) {
  const MotionStep step(plot.time_s - std::exchange(time_s_, plot.time_s), settings);
  const double interval_s = step.interval_s;
  const Vector2 outward = plot.line_of_sight;
  const Vector2 sideways = Clockwise(outward);
  const double sigma_along_m = std::sqrt(plot.along_variance_m2);
  const double sigma_across_m = std::sqrt(plot.across_variance_m2);
  const auto& fixed_index = settings.options.tracking_index;

  // Settle the manoeuvre noise, and predict.
  if (std::exchange(fresh_, false) && !plot.has_range_rate()) {
    state_.vv =
        std::lerp(Square(kMovingSpeed), Square(2 * kRestSpeed), double{innovation.stillness}) /
        Square(kSpeedPrior) * state_.vv;
  }
  double widening = 0;
  if (settings.adapts) {
    manoeuvre_.Adapt(innovation, outward, settings);
    widening = kSurpriseWidening * Square(innovation.surprise * manoeuvre_.surprise_mps2(settings));
  } else if (fixed_index && interval_s > kShortestIntervalS) {
    manoeuvre_ =
        ManoeuvreLevel(*fixed_index * std::min(sigma_along_m, sigma_across_m) / Square(interval_s));
  }
  state_.Predict(step, manoeuvre_.noise_variance() * step.noise_scale + widening);

  // Choose each axis's gains. An index stands for a run of like plots: where another sensor's plots
  // or range rates come between them, it overstates what this one is worth.
  const double noise_mps2 = step.IndexNoise(manoeuvre_.noise_variance());
  const double index_along = IndexOf(noise_mps2, sigma_along_m, interval_s, settings);
  const double index_across = IndexOf(noise_mps2, sigma_across_m, interval_s, settings);
  const bool alone = std::exchange(sensor_, plot.sensor) == plot.sensor || !settings.adapts;
  const bool positions_only = !plot.has_range_rate() || !settings.adapts;
  const Covariance2 spread = position_spread() + plot.Noise();
  const double along_m2 = spread.Along(outward);
  const double across_m2 = spread.Along(sideways);
  const FilterKind filter = settings.options.filter;
  const AxisVector out = WeightsAlong(outward, state_, 1 / along_m2, filter,
                                      alone && positions_only ? index_along : 0, interval_s);
  const AxisVector side =
      WeightsAlong(sideways, state_, 1 / across_m2, filter, alone ? index_across : 0, interval_s);

  // Correct.
  const State::Blocks cross = state_.CovarianceWithPosition();
  State::Blocks weights;
  if (filter == FilterKind::kKalman) {
    const Matrix2 inverse(spread.Inverse());
    weights = {cross[0] * inverse, cross[1] * inverse, cross[2] * inverse};
  } else {
    const Matrix2 onto_out = Matrix2::Outer(outward, outward);
    const Matrix2 onto_side = Matrix2::Outer(sideways, sideways);
    for (int i = 0; i < 3; ++i) weights[i] = out[i] * onto_out + side[i] * onto_side;
  }
  state_.Correct(weights, cross, innovation.residual_m, Matrix2(spread));

  if (settings.adapts && filter != FilterKind::kAlpha) {
    manoeuvre_.SetSpeed(
        std::sqrt(Dot(state_.velocity, state_.velocity) + velocity_spread().Trace()), settings);
  }
  along = RecordOf(Dot(outward, innovation.residual_m), along_m2, index_along, out, interval_s);
  across =
      RecordOf(Dot(sideways, innovation.residual_m), across_m2, index_across, side, interval_s);
  return noise_mps2;
}

void HorizontalFilter::Update(const RadialSpeed& radial) {
  const Vector2 axis = radial.line_of_sight;
  const Covariance2 spread = velocity_spread().Widened(radial.variance);
  const double per_variance = 1 / spread.Along(axis);
  const Matrix2 inverse = per_variance * Matrix2::Outer(axis, axis);
  const State::Blocks cross = state_.CovarianceWithVelocity();
  const Vector2 residual_mps = (radial.speed_mps - Dot(axis, state_.velocity)) * axis;
  manoeuvre_.Nudge(std::sqrt(per_variance) * residual_mps);
  state_.Correct({cross[0] * inverse, cross[1] * inverse, cross[2] * inverse}, cross, residual_mps,
                 Matrix2(spread));
}

}  // namespace radartrack
