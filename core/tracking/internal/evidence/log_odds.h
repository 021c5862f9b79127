#pragma once

#include <cmath>

#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// Evidence is counted in natural logarithms of odds, so that independent pieces of it add. Each
// function of this stage gives the odds of one explanation of a track, against a target of its own.

inline constexpr double kImpossible = -kNever;

// The log odds that one of two explanations holds.
inline double Either(double a, double b) {
  return std::isinf(a - b) || a == b ? std::max(a, b)
                                     : std::max(a, b) + std::log1p(std::exp(-std::abs(a - b)));
}

// What a squared Mahalanobis distance takes off a perfect fit, under Student's t with six degrees
// of freedom. The tails are long, so that no single misfit is proof.
inline double Misfit(double distance_squared) { return 4 * std::log1p(distance_squared / 6); }

// What the codes and heights of two tracks say against their coming from one target. Agreement
// says nothing here, since aircraft in company share both.
inline double Unlikeness(const Track& a, const Track& b, const Settings& settings) {
  double log_odds = -std::log(std::min(1.0, a.identity.LikelihoodRatio(b.identity.codes())));
  if (a.height().known() && b.height().known()) {
    const double time_s = std::max(a.height().time_s(), b.height().time_s());
    log_odds += Misfit(Square(a.height().HeightAt(time_s, a.Model(settings)) -
                              b.height().HeightAt(time_s, b.Model(settings))) /
                       (a.height().state().pp + b.height().state().pp +
                        Square(a.Model(settings).shape.width_m / 4)));
  }
  return log_odds;
}

}  // namespace radartrack
