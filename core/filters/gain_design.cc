#include "radartrack/core/filters/gain_design.h"

#include "radartrack/core/filters/internal/arguments.h"

namespace radartrack {
namespace {

// Our gamma, for a gamma of 1 under `convention`.
double GammaScale(GammaConvention convention) {
  if (convention == GammaConvention::kOverTwoTSquared) return 1;
  return convention == GammaConvention::kOverTSquared ? 2 : 4;
}

std::optional<std::string> BrokenBound(const std::string& name, double value,
                                       const std::string& formula, double limit) {
  if (value > 0 && value < limit) return std::nullopt;
  return "unstable gains: " + name + " is " + filter_arguments::Text(value) +
         ", but the rule is 0 < " + name + " < " + formula + filter_arguments::Text(limit);
}

}  // namespace

FilterOrder OrderOf(const Gains& gains) {
  if (gains.gamma != 0) return FilterOrder::kAlphaBetaGamma;
  return gains.beta != 0 ? FilterOrder::kAlphaBeta : FilterOrder::kAlpha;
}

Gains SteadyStateGains(FilterOrder order, double tracking_index) {
  if (order == FilterOrder::kAlpha) return AlphaGains(tracking_index);
  if (order == FilterOrder::kAlphaBeta) return AlphaBetaGains(tracking_index);
  return AlphaBetaGammaGains(tracking_index);
}

Gains HandGains(double alpha, double beta, double gamma, GammaConvention convention) {
  return {alpha, beta, gamma * GammaScale(convention)};
}

double GammaIn(GammaConvention convention, const Gains& gains) {
  return gains.gamma / GammaScale(convention);
}

// Jury's criterion on the filter's characteristic polynomial.
std::optional<std::string> BrokenStabilityRule(const Gains& gains, GammaConvention convention) {
  const FilterOrder order = OrderOf(gains);
  auto broken = BrokenBound("alpha", gains.alpha, "", 2);
  if (!broken && order >= FilterOrder::kAlphaBeta) {
    broken = BrokenBound("beta", gains.beta, "4 - 2 alpha = ", 4 - 2 * gains.alpha);
  }
  if (!broken && order == FilterOrder::kAlphaBetaGamma) {
    const double factor = 4 / GammaScale(convention);
    const std::string prefix = factor == 1 ? "" : filter_arguments::Text(factor) + " ";
    broken =
        BrokenBound("gamma", GammaIn(convention, gains), prefix + "alpha beta / (2 - alpha) = ",
                    factor * gains.alpha * gains.beta / (2 - gains.alpha));
  }
  return broken;
}

// The solution of the filter's discrete Lyapunov equation.
NoiseRatios SteadyNoiseRatios(const Gains& gains, double interval_s) {
  const auto [alpha, beta, gamma] = gains;
  if (OrderOf(gains) == FilterOrder::kAlpha) {
    return {.position = alpha / (2 - alpha), .innovation = 2 / (2 - alpha)};
  }
  const double beta_room = 4 - 2 * alpha - beta;
  const double gamma_room = 4 * alpha * beta - gamma * (2 - alpha);
  const double scale = 1 / (beta_room * gamma_room);
  const double per_s2 = 1 / (interval_s * interval_s);
  const double excess = 2 * alpha * alpha + 2 * beta - 3 * alpha * beta;
  return {
      .position = scale * (4 * beta * excess - alpha * gamma * beta_room),
      .velocity =
          per_s2 * scale * (4 * beta * beta * (2 * beta - gamma) + gamma * gamma * (2 - alpha)),
      .acceleration = per_s2 * per_s2 * scale * 2 * beta * gamma * gamma,
      .innovation = scale * (8 * beta * (2 * alpha + beta) - 2 * gamma * beta_room),
  };
}

std::optional<std::string> NoiseWarning(const Gains& gains) {
  const double ratio = SteadyNoiseRatios(gains).position;
  if (ratio <= 1 + 1e-9) return std::nullopt;
  return "these gains are stable but amplify noise: the position has " +
         filter_arguments::Text(ratio) + " times the variance of the measurements";
}

}  // namespace radartrack
