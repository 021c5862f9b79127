#pragma once

#include "radartrack/core/filters/gains.h"
#include "radartrack/core/tracking/internal/motion_step.h"

namespace radartrack {

// Plots closer in time than this are taken to be simultaneous.
inline constexpr double kShortestIntervalS = 1e-6;

// The error hardly grows near the best gain, so the index's stand until the call is this much more.
inline constexpr double kGainTolerance = 1.2;

inline double IndexOf(double noise_mps2, double sigma_m, double interval_s,
                      const Settings& settings) {
  if (interval_s <= kShortestIntervalS) return 0;
  const auto& fixed = settings.options.tracking_index;
  return fixed ? *fixed : TrackingIndex(noise_mps2, sigma_m, interval_s);
}

// The weights that one axis gives to a residual: alpha, beta / T and gamma / (2 T^2).
//
// They are the tracking index's, unless the track's own variance calls for more, as it does at
// start-up, after a miss and after a manoeuvre. `called_for` are the weights that would leave the
// least variance. They also define an interval of zero, where the index is zero: the two plots
// are averaged by their variances.
inline AxisVector ChooseWeights(FilterKind filter, double tracking_index, double interval_s,
                                const AxisVector& called_for) {
  if (tracking_index <= 0 || filter == FilterKind::kKalman) return called_for;
  const Gains gains = filter == FilterKind::kAlphaBetaGamma ? AlphaBetaGammaGains(tracking_index)
                      : filter == FilterKind::kAlphaBeta    ? AlphaBetaGains(tracking_index)
                                                            : AlphaGains(tracking_index);
  if (called_for[0] > kGainTolerance * gains.alpha) return called_for;
  const double per_s = 1 / interval_s;
  return {gains.alpha, gains.beta * per_s, gains.gamma * per_s * per_s / 2};
}

}  // namespace radartrack
