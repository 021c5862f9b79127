#pragma once

#include <cstdint>

#include "radartrack/core/tracking/internal/gaussian_state.h"
#include "radartrack/core/tracking/internal/innovation.h"
#include "radartrack/core/tracking/internal/manoeuvre_level.h"
#include "radartrack/core/tracking/internal/measurement.h"
#include "radartrack/core/tracking/internal/settings.h"

namespace radartrack {

// A range rate, reduced to the horizontal plane.
struct RadialSpeed {
  Vector2 line_of_sight;
  double speed_mps = 0;
  double variance = 0;
};

// What a track keeps of its latest update on one axis, for AxisHealth.
struct AxisRecord {
  float innovation_m = 0;
  float innovation_sigma_m = 0;
  float tracking_index = 0;
  float alpha = 1;
  float beta = 0;
  float gamma = 0;

  void serialize(auto& archive) {
    archive(innovation_m, innovation_sigma_m, tracking_index, alpha, beta, gamma);
  }
};

// A track's alpha-beta-gamma filter in x and y.
//
// The state is Cartesian, but the gains are taken along and across the line of sight, where a
// radar's noises are independent and differ severalfold. The covariance is carried under the gains
// that were really applied.
class HorizontalFilter {
 public:
  using State = GaussianState<Vector2, Matrix2>;

  HorizontalFilter() = default;
  HorizontalFilter(const Measurement& plot, const Settings& settings);

  double time_s() const { return time_s_; }
  const State& state() const { return state_; }
  Vector2 position_m() const { return state_.position; }
  Vector2 velocity_mps() const { return state_.velocity; }
  Covariance2 position_spread() const { return state_.pp.AsCovariance(); }
  Covariance2 velocity_spread() const { return state_.vv.AsCovariance(); }
  const ManoeuvreLevel& manoeuvre() const { return manoeuvre_; }

  // `shift_m` moves the plot, for a slant correction that only the track knows.
  Innovation Compare(const Measurement& plot, Vector2 shift_m, const Settings& settings) const;
  // The residual of a range rate, and its variance with room for a sudden manoeuvre.
  RadialSpeed Compare(const RadialSpeed& radial, double time_s, const Settings& settings) const;

  void Predict(double time_s, const Settings& settings);
  // Predicts to the plot's time and corrects by it. Returns the manoeuvre noise of its indices.
  double Update(const Measurement& plot, const Innovation& innovation, const Settings& settings,
                AxisRecord& along, AxisRecord& across);
  void Update(const RadialSpeed& radial);
  void Shift(Vector2 shift_m) { state_.position = state_.position + shift_m; }

  void serialize(auto& archive) { archive(state_, time_s_, manoeuvre_, sensor_, fresh_); }

 private:
  State state_;
  double time_s_ = 0;
  ManoeuvreLevel manoeuvre_;
  std::uint16_t sensor_ = 0;  // Of the latest plot.
  bool fresh_ = true;         // It has had only one position.
};

}  // namespace radartrack
