#pragma once

#include <cstdint>

#include "radartrack/core/tracking/internal/gaussian_state.h"
#include "radartrack/core/tracking/internal/measurement.h"
#include "radartrack/core/tracking/internal/settings.h"

namespace radartrack {

// A track's alpha-beta-gamma filter in z. It runs on its own times, as not every plot has a height.
class HeightFilter {
 public:
  double time_s() const { return time_s_; }
  bool known() const { return state_.pp > 0; }
  const AxisState& state() const { return state_; }
  double height_m() const { return state_.position; }
  double HeightAt(double time_s, const Settings& settings) const;

  // How much likelier the height of a plot that has one is from this target than from another.
  double LikelihoodRatio(const Measurement& plot, const Settings& settings) const;
  // Whether the plot has a height that this target could have reached.
  bool Believes(const Measurement& plot, const Settings& settings) const;

  void PredictTo(double time_s, const Settings& settings);
  // A height that it does not believe is passed over as garbled, unless they keep coming.
  void Update(const Measurement& plot, const Settings& settings);

  void serialize(auto& archive) { archive(time_s_, state_, noise_boost_, doubts_); }

 private:
  struct Residual {
    double metres = 0;
    double variance_m2 = 0;
  };

  // The variance leaves room for a sudden climb.
  Residual Compare(const Measurement& plot, const Settings& settings) const;
  double NoiseVariance(const MotionStep<double>& step, const Settings& settings) const;

  double time_s_ = 0;
  AxisState state_;
  float noise_boost_ = 1;
  std::uint8_t doubts_ = 0;
};

}  // namespace radartrack
