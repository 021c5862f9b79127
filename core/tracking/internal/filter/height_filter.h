#pragma once

#include <cstdint>

#include "radartrack/core/tracking/internal/filter/gaussian_state.h"
#include "radartrack/core/tracking/internal/sensors/measurement.h"
#include "radartrack/core/tracking/internal/settings/settings.h"
#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// A track's alpha-beta-gamma filter in z. It runs on its own times, as not every plot has a height.
class HeightFilter {
 public:
  double time_s() const { return time_s_; }
  bool known() const { return state_.pp > 0; }
  const AxisState& state() const { return state_; }
  double height_m() const { return state_.position; }
  double HeightAt(double time_s, const TrackModel& model) const;

  // How much likelier the height of a plot that has one is from this target than from another.
  double LikelihoodRatio(const Measurement& plot, const TrackModel& model) const;
  // Whether the plot has a height that this target could have reached.
  bool InGate(const Measurement& plot, const TrackModel& model) const;

  void PredictTo(double time_s, const TrackModel& model);
  // A height outside the gate is passed over as garbled. Three in a row restart the filter.
  void Update(const Measurement& plot, const TrackModel& model);

 private:
  friend struct Schema<HeightFilter>;

  struct Residual {
    double metres = 0;
    double variance_m2 = 0;
  };

  // The variance leaves room for a sudden climb.
  Residual Compare(const Measurement& plot, const TrackModel& model) const;
  double NoiseVariance(const MotionStep<double>& step, const TrackModel& model) const;

  double time_s_ = 0;
  AxisState state_;
  float noise_boost_ = 1;
  std::uint8_t outliers_ = 0;
};

}  // namespace radartrack
