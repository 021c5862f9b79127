#pragma once

#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/tracking/internal/gaussian_state.h"
#include "radartrack/core/tracking/internal/measurement.h"
#include "radartrack/core/tracking/internal/settings.h"
#include "radartrack/core/tracking/track_update.h"

namespace radartrack {

// The most by which the gate multiplies a plot's variance, to allow for outliers.
inline constexpr double kWidestNoise = 3.5;

// A plot set against a track's prediction.
struct Innovation {
  Vector2 residual_m;
  double distance_squared = 0;  // Mahalanobis.
  // The same, once a sudden manoeuvre or an outlier is allowed for. The gate is set on this one.
  double gate_distance_squared = 0;
  double gate_widening = 1;  // The ratio of the two ellipses' areas.
  double density_per_m2 = 0;
  double surprise = 0;  // The probability that the plot needs that allowance.
};

// A range rate, reduced to the horizontal plane.
struct RadialSpeed {
  Vector2 line_of_sight;
  double speed_mps = 0;
  double variance = 0;
};

// What a track keeps of its latest update on one axis, for AxisHealth.
struct AxisRecord {
  float innovation_m = 0;
  float innovation_variance_m2 = 0;
  double tracking_index = 0;
  Gains gains;

  void serialize(auto& archive) {
    archive(innovation_m, innovation_variance_m2, tracking_index, gains);
  }
};

// A track's alpha-beta-gamma filter in x and y.
//
// The state is Cartesian, but the gains are taken along and across the line of sight, where a
// radar's noises are independent and differ severalfold. The covariance is carried under the gains
// that were really applied. The manoeuvre noise, and with it the tracking index, follows the
// innovations.
class HorizontalFilter {
 public:
  using State = GaussianState<2>;
  enum Element : std::uint8_t { kX, kVx, kAx, kY, kVy, kAy };

  HorizontalFilter() = default;
  HorizontalFilter(const Measurement& plot, const Settings& settings);

  double time_s() const { return time_s_; }
  const State& state() const { return state_; }
  Vector2 position_m() const { return {state_.mean[kX], state_.mean[kY]}; }
  Vector2 velocity_mps() const { return {state_.mean[kVx], state_.mean[kVy]}; }
  Vector2 acceleration_mps2() const { return {state_.mean[kAx], state_.mean[kAy]}; }
  // Of the position (0), the velocity (1) or the acceleration (2).
  Covariance2 Spread(int order) const {
    return {state_.covariance(kX + order, kX + order), state_.covariance(kX + order, kY + order),
            state_.covariance(kY + order, kY + order)};
  }
  double noise_variance() const { return noise_variance_; }

  // `shift_m` moves the plot, for a slant correction that only the track knows.
  Innovation Compare(const Measurement& plot, Vector2 shift_m, const Settings& settings) const;
  // The residual of a range rate, and its variance with room for a sudden manoeuvre.
  RadialSpeed Compare(const RadialSpeed& radial, double time_s, const Settings& settings) const;

  void Predict(double time_s, const Settings& settings);
  // Predicts to the plot's time and corrects by it. Returns the manoeuvre noise that it used.
  double Update(const Measurement& plot, const Innovation& innovation, const Settings& settings,
                AxisRecord& along, AxisRecord& across);
  void Update(const RadialSpeed& radial);
  void Shift(Vector2 shift_m);

  void serialize(auto& archive) { archive(time_s_, state_, noise_variance_, drift_); }

 private:
  void Adapt(const Measurement& plot, const Innovation& innovation, const MotionStep& step,
             const Settings& settings);
  void Correct(Vector2 axis, double residual_m, double plot_variance_m2, double index,
               double interval_s, FilterKind filter, AxisRecord& record);
  State::Vector CrossCovariance(int order, Vector2 axis) const;

  double time_s_ = 0;
  State state_;
  double noise_variance_ = 0;  // The square of the manoeuvre noise.
  Vector2 drift_;              // A running mean of the normalised innovations.
};

}  // namespace radartrack
