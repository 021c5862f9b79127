#pragma once

#include <cstddef>

#include "radartrack/core/filters/gains.h"
#include "radartrack/core/filters/internal/odds_cubic.h"
#include "radartrack/core/tracking/internal/motion_step.h"

namespace radartrack {

// Plots closer in time than this are taken to be simultaneous.
inline constexpr double kShortestIntervalS = 1e-6;

// The error hardly grows near the best gain, so the index's gains stand until the track's variance
// calls for this much more.
inline constexpr double kGainTolerance = 1.2;

template <typename Real>
Real IndexOf(Real noise_mps2, Real sigma_m, Real interval_s, const Settings& settings) {
  const auto& fixed = settings.options.tracking_index;
  const Real index = fixed ? Uniform<Real>(*fixed) : noise_mps2 * Square(interval_s) / sigma_m;
  return interval_s > kShortestIntervalS ? index : 0;
}

// Alpha, beta and gamma, for a positive index.
inline AxisVector<double> GainsOf(FilterKind filter, double tracking_index) {
  const Gains gains = filter == FilterKind::kAlphaBetaGamma ? AlphaBetaGammaGains(tracking_index)
                      : filter == FilterKind::kAlphaBeta    ? AlphaBetaGains(tracking_index)
                                                            : AlphaGains(tracking_index);
  return {gains.alpha, gains.beta, gains.gamma};
}

template <Lanes Real>
AxisVector<Real> GainsOf(FilterKind filter, Real index) {
  if (filter == FilterKind::kAlphaBetaGamma &&
      !Any(index < OddsTable::kFirstIndex || index >= OddsTable::kEndIndex)) [[likely]] {
    return OddsCubic<Real>{index / 2}.GainsNear(
        FromLanes<Real>([&](std::size_t lane) { return kOddsTable.OddsAt(index[lane]); }));
  }
  AxisVector<Real> gains{};
  for (std::size_t lane = 0; lane < kLaneCount<Real>; ++lane) {
    const AxisVector<double> of_lane = GainsOf(filter, index[lane]);
    for (std::size_t i = 0; i < gains.size(); ++i) gains[i][lane] = of_lane[i];
  }
  return gains;
}

// The weights that one axis gives to a residual: alpha, beta / T and gamma / (2 T^2).
//
// They are the tracking index's, unless the track's own variance calls for more, as it does at
// start-up, after a miss and after a manoeuvre. `called_for` are the weights that would leave the
// least variance. They also define an interval of zero, where the index is zero: the two plots
// are averaged by their variances.
template <typename Real>
AxisVector<Real> ChooseWeights(FilterKind filter, Real tracking_index, Real interval_s,
                               const AxisVector<Real>& called_for) {
  if (filter == FilterKind::kKalman) return called_for;
  const auto [alpha, beta, gamma] = GainsOf(filter, tracking_index > 0 ? tracking_index : 1);
  const auto by_index = tracking_index > 0 && called_for[0] <= kGainTolerance * alpha;
  const Real per_s = 1 / interval_s;
  return {by_index ? alpha : called_for[0], by_index ? beta * per_s : called_for[1],
          by_index ? gamma * per_s * per_s / 2 : called_for[2]};
}

}  // namespace radartrack
