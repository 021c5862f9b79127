#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "radartrack/core/filters/gains.h"

namespace radartrack {

// A member of the alpha-beta-gamma family. Its value is the number of states that it estimates.
enum class FilterOrder : std::uint8_t { kAlpha = 1, kAlphaBeta = 2, kAlphaBetaGamma = 3 };

// The lowest order that uses all of `gains` that are not zero.
FilterOrder OrderOf(const Gains& gains);

// AlphaGains, AlphaBetaGains or AlphaBetaGammaGains.
Gains SteadyStateGains(FilterOrder order, double tracking_index);

// The three meanings of gamma, by what a residual r adds to the acceleration.
enum class GammaConvention : std::uint8_t {
  kOverTwoTSquared,    // gamma r / (2 T^2): that of `Gains`, and of kalbee.
  kOverTSquared,       // gamma r / T^2.
  kTwiceOverTSquared,  // 2 gamma r / T^2: filterpy's k.
};

// Gains chosen by hand, whose gamma is meant as `convention` says.
Gains HandGains(double alpha, double beta, double gamma, GammaConvention convention);

// The gamma that does the same as `gains.gamma` under `convention`.
double GammaIn(GammaConvention convention, const Gains& gains);

// The rule of stability that `gains` break, in words, with gamma quoted under `convention`.
std::optional<std::string> BrokenStabilityRule(
    const Gains& gains, GammaConvention convention = GammaConvention::kOverTwoTSquared);

// Steady variances that white measurement noise alone causes, as multiples of its own variance.
struct NoiseRatios {
  double position = 0;
  double velocity = 0;      // Per second squared.
  double acceleration = 0;  // Per second to the fourth.
  double innovation = 0;
};

// `gains` must be stable.
NoiseRatios SteadyNoiseRatios(const Gains& gains, double interval_s = 1);

// A warning if stable `gains` make the position noisier than the measurements.
std::optional<std::string> NoiseWarning(const Gains& gains);

}  // namespace radartrack
