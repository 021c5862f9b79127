#include "radartrack/core/tracking/internal/horizontal_filter.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "radartrack/core/tracking/internal/axis_gains.h"

namespace radartrack {
namespace {

// A new track's velocity, on each axis, as a share of the top speed.
constexpr double kSpeedPrior = 0.45;
constexpr double kAccelerationPrior = 0.1;  // As a share of the preset's surprise.

// A surprising plot may also be an outlier: this many times as noisy, and in every direction.
constexpr double kOutlierVariance = 2;
constexpr double kOutlierRangeVariance = 0.3;
constexpr double kOutlierProbability = 0.01;
constexpr double kMaxSurpriseProbability = 0.3;

constexpr double kDriftMemory = 0.6;
constexpr double kDriftThreshold = 3;
constexpr double kRiseRate = 0.6;
constexpr double kFallRate = 0.12;
constexpr double kMaxRise = 10;
constexpr double kSurpriseNoise = 0.1;
constexpr double kSurpriseWidening = 0.5;
constexpr double kIndexScale = 0.5;

// Student's t in two dimensions: nearly normal with 14 degrees of freedom, heavy-tailed with 6.
double NarrowKernel(double distance_squared) {
  return Square(Square(Square(1 + distance_squared / 14)));
}
double WideKernel(double distance_squared) { return Square(Square(1 + distance_squared / 6)); }

// The manoeuvre noise that this step's tracking index is made from.
double IndexNoise(double noise_variance, const MotionStep& step, const Settings& settings) {
  if (!settings.adapts || step.fade == 0) return std::sqrt(noise_variance);
  return kIndexScale * std::sqrt(noise_variance * step.noise_scale) * step.fade;
}

}  // namespace

HorizontalFilter::HorizontalFilter(const Measurement& plot, const Settings& settings)
    : time_s_(plot.time_s), noise_variance_(Square(settings.motion.initial_noise_mps2)) {
  const Covariance2 noise = plot.Noise();
  Shift(plot.position_m);
  state_.covariance(kX, kX) = noise.xx;
  state_.covariance(kX, kY) = noise.xy;
  state_.covariance(kY, kY) = noise.yy;
  if (settings.options.filter == FilterKind::kAlpha) return;
  state_.covariance(kVx, kVx) = state_.covariance(kVy, kVy) =
      Square(kSpeedPrior * settings.motion.max_speed_mps);
  if (settings.options.filter == FilterKind::kAlphaBeta) return;
  state_.covariance(kAx, kAx) = state_.covariance(kAy, kAy) =
      Square(kAccelerationPrior * settings.motion.surprise_mps2);
}

Innovation HorizontalFilter::Compare(const Measurement& plot, Vector2 shift_m,
                                     const Settings& settings) const {
  const MotionStep step(plot.time_s - time_s_, settings);
  const Covariance2 noise = plot.Noise();
  const Covariance2 narrow =
      Covariance2{state_.PositionCovariance(step, 0, 0), state_.PositionCovariance(step, 0, 1),
                  state_.PositionCovariance(step, 1, 1)}
          .Widened(noise_variance_ * step.noise_scale * Square(step.noise[0])) +
      noise;
  const Covariance2 wide = (narrow + noise * kOutlierVariance)
                               .Widened(Square(settings.motion.surprise_mps2 * step.noise[0]) +
                                        kOutlierRangeVariance * plot.along_variance_m2);

  Innovation innovation;
  innovation.residual_m = plot.position_m + shift_m -
                          Vector2{step.Position(state_.Axis(0)), step.Position(state_.Axis(1))};
  innovation.distance_squared = narrow.MahalanobisSquared(innovation.residual_m);
  innovation.gate_distance_squared = wide.MahalanobisSquared(innovation.residual_m);

  const double narrow_area = std::sqrt(narrow.Determinant());
  const double wide_area = std::sqrt(wide.Determinant());
  const double prior =
      std::min(kMaxSurpriseProbability,
               kOutlierProbability + step.interval_s / settings.motion.surprise_interval_s);
  const double expected = (1 - prior) / (narrow_area * NarrowKernel(innovation.distance_squared));
  const double surprising = prior / (wide_area * WideKernel(innovation.gate_distance_squared));
  innovation.gate_widening = wide_area / narrow_area;
  innovation.density_per_m2 = (expected + surprising) * (std::numbers::inv_pi / 2);
  innovation.surprise = surprising / (expected + surprising);
  return innovation;
}

RadialSpeed HorizontalFilter::Compare(const RadialSpeed& radial, double time_s,
                                      const Settings& settings) const {
  if (settings.options.filter == FilterKind::kAlpha) {
    return {radial.line_of_sight, radial.speed_mps, Square(settings.motion.max_speed_mps)};
  }
  const MotionStep step(time_s - time_s_, settings);
  const Vector2 axis = radial.line_of_sight;
  const double sigma_mps =
      std::sqrt(Spread(1).Along(axis)) + step.push_s * std::sqrt(Spread(2).Along(axis));
  return {axis, radial.speed_mps - Dot(axis, velocity_mps() + step.push_s * acceleration_mps2()),
          radial.variance + Square(sigma_mps) +
              (noise_variance_ * step.noise_scale + Square(settings.motion.surprise_mps2 / 2)) *
                  Square(step.noise[1])};
}

void HorizontalFilter::Predict(double time_s, const Settings& settings) {
  const MotionStep step(time_s - time_s_, settings);
  state_.Predict(step, noise_variance_ * step.noise_scale);
  time_s_ = time_s;
}

double HorizontalFilter::Update(const Measurement& plot, const Innovation& innovation,
                                const Settings& settings, AxisRecord& along, AxisRecord& across) {
  const MotionStep step(plot.time_s - time_s_, settings);
  const double interval_s = step.interval_s;
  const double sigma_along_m = std::sqrt(plot.along_variance_m2);
  const double sigma_across_m = std::sqrt(plot.across_variance_m2);
  const auto& fixed_index = settings.options.tracking_index;

  double widening = 0;
  if (settings.adapts) {
    Adapt(plot, innovation, step, settings);
    widening = kSurpriseWidening * Square(innovation.surprise * settings.motion.surprise_mps2);
  } else if (fixed_index && interval_s > kShortestIntervalS) {
    noise_variance_ =
        Square(*fixed_index * std::min(sigma_along_m, sigma_across_m) / Square(interval_s));
  }
  state_.Predict(step, noise_variance_ * step.noise_scale + widening);
  time_s_ = plot.time_s;

  const double noise_mps2 = IndexNoise(noise_variance_, step, settings);
  const auto index = [&](double sigma_m) {
    if (interval_s <= kShortestIntervalS) return 0.0;
    return fixed_index ? *fixed_index : TrackingIndex(noise_mps2, sigma_m, interval_s);
  };
  const Vector2 target_m = position_m() + innovation.residual_m;
  const Vector2 outward = plot.line_of_sight;
  const Vector2 sideways = Clockwise(outward);
  // The index knows only of positions. With a range rate, the variance alone sets the range gains.
  const FilterKind filter = settings.options.filter;
  Correct(outward, Dot(outward, innovation.residual_m), plot.along_variance_m2,
          index(sigma_along_m), interval_s,
          plot.has_range_rate() && settings.adapts ? FilterKind::kKalman : filter, along);
  Correct(sideways, Dot(sideways, target_m - position_m()), plot.across_variance_m2,
          index(sigma_across_m), interval_s, filter, across);
  return noise_mps2;
}

void HorizontalFilter::Update(const RadialSpeed& radial) {
  const Vector2 axis = radial.line_of_sight;
  const State::Vector cross = CrossCovariance(1, axis);
  const double variance = Dot(axis, {cross[kVx], cross[kVy]}) + radial.variance;
  State::Vector weights;
  for (int i = 0; i < State::kSize; ++i) weights[i] = cross[i] * (1 / variance);
  state_.Correct(weights, cross, radial.speed_mps - Dot(axis, velocity_mps()), variance);
}

void HorizontalFilter::Shift(Vector2 shift_m) {
  state_.mean[kX] += shift_m.x;
  state_.mean[kY] += shift_m.y;
}

// A filter that lags leaves innovations that point the same way, update after update. Their running
// mean shows that long before any one of them is large.
void HorizontalFilter::Adapt(const Measurement& plot, const Innovation& innovation,
                             const MotionStep& step, const Settings& settings) {
  const Covariance2 expected =
      Covariance2{state_.PositionCovariance(step, 0, 0), state_.PositionCovariance(step, 0, 1),
                  state_.PositionCovariance(step, 1, 1)}
          .Widened(noise_variance_ * step.noise_scale * Square(step.noise[0])) +
      plot.Noise();
  Vector2 normalised;
  for (const Vector2 axis : {plot.line_of_sight, Clockwise(plot.line_of_sight)}) {
    normalised =
        normalised + (Dot(axis, innovation.residual_m) / std::sqrt(expected.Along(axis))) * axis;
  }
  drift_ = kDriftMemory * drift_ + std::sqrt(1 - Square(kDriftMemory)) * normalised;

  const double excess = Dot(drift_, drift_) - kDriftThreshold;
  const double change =
      excess > 0 ? std::min(kMaxRise, 1 + kRiseRate * excess) : 1 / (1 - kFallRate * excess);
  const MotionPreset& motion = settings.motion;
  noise_variance_ =
      std::clamp(noise_variance_ * change +
                     kSurpriseNoise * Square(innovation.surprise * motion.peak_noise_mps2),
                 Square(motion.quiet_noise_mps2), Square(motion.peak_noise_mps2));
}

void HorizontalFilter::Correct(Vector2 axis, double residual_m, double plot_variance_m2,
                               double index, double interval_s, FilterKind filter,
                               AxisRecord& record) {
  const State::Vector cross = CrossCovariance(0, axis);
  const auto on_axis = [&](int order) { return Dot(axis, {cross[kX + order], cross[kY + order]}); };
  const double variance_m2 = on_axis(0) + plot_variance_m2;
  const double inverse = 1 / variance_m2;
  const AxisVector called_for{on_axis(0) * inverse, on_axis(1) * inverse, on_axis(2) * inverse};
  const AxisVector chosen = ChooseWeights(filter, index, interval_s, called_for);

  // What the residual says of the other axis, through their correlation, is taken as it is.
  State::Vector weights;
  for (int order = 0; order < 3; ++order) {
    const double extra = chosen[order] - called_for[order];
    weights[kX + order] = cross[kX + order] * inverse + extra * axis.x;
    weights[kY + order] = cross[kY + order] * inverse + extra * axis.y;
  }
  state_.Correct(weights, cross, residual_m, variance_m2);
  record = {static_cast<float>(residual_m), static_cast<float>(variance_m2), index,
            Gains{chosen[0], chosen[1] * interval_s, 2 * chosen[2] * Square(interval_s)}};
}

HorizontalFilter::State::Vector HorizontalFilter::CrossCovariance(int order, Vector2 axis) const {
  State::Vector cross;
#pragma GCC unroll 6
  for (int i = 0; i < State::kSize; ++i) {
    cross[i] = Dot(axis, {state_.covariance(i, kX + order), state_.covariance(i, kY + order)});
  }
  return cross;
}

}  // namespace radartrack
