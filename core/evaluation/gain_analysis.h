#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "radartrack/core/filters/gain_design.h"

namespace radartrack {

// A step counts as settled once the position stays within this share of it.
inline constexpr double kSettlingBand = 0.02;

// What fixed gains do at even intervals.
struct GainAnalysis {
  // One minus the radius of the largest pole: the share by which the slowest error shrinks in
  // each interval.
  double stability_margin = 0;
  // What measurement noise alone causes, at this interval.
  NoiseRatios noise;
  // How far the position trails under a steady acceleration of 1. Unset if it grows without bound.
  std::optional<double> acceleration_lag_s2;
  // From the first measurement of a step until the position stays within kSettlingBand.
  double settling_time_s = 0;
  // How late the filter's highest state follows a slow change: the position of an alpha filter,
  // the velocity of alpha-beta, the acceleration of alpha-beta-gamma. The others are not late.
  double delay_s = 0;
};

// Throws std::invalid_argument for unstable gains.
GainAnalysis AnalyseGains(const Gains& gains, double interval_s);

// The innovation's variance over the measurement's, for a target that manoeuvres as a tracking
// index above zero says, under that index's gains.
double MatchedInnovationRatio(FilterOrder order, double tracking_index);

struct StepSample {
  double intervals = 0;  // Since the first measurement of the step.
  double position = 0;
};

// The position after each measurement of a unit step, for at least `intervals`. It has every
// update of the first `2 * resolution`, and then `resolution` samples each time the age doubles.
std::vector<StepSample> StepResponse(const Gains& gains, double intervals, int resolution);

// The position's response to a sine wave, whose frequency is at most half a cycle an interval.
std::complex<double> FrequencyResponse(const Gains& gains, double cycles_per_interval);

}  // namespace radartrack
