#include "radartrack/core/evaluation/gain_analysis.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>

// Everything is written in w = z - 1, and in changes rather than values. Small gains put the poles
// so near z = 1 that the digits which matter would otherwise be rounded away.

namespace radartrack {
namespace {

// The characteristic polynomial w^n + c[0] w^(n - 1) + ... + c[n - 1].
std::vector<double> CharacteristicCoefficients(const Gains& gains) {
  const auto [alpha, beta, gamma] = gains;
  std::vector<double> coefficients = {alpha + beta + gamma / 4, beta + 3 * gamma / 4, gamma / 2};
  coefficients.resize(static_cast<std::size_t>(OrderOf(gains)));
  return coefficients;
}

double PoleMargin(std::complex<double> w) {
  return -(2 * w.real() + std::norm(w)) / (1 + std::abs(1.0 + w));
}

// Of the roots of w^2 + b w + c.
double PolePairMargin(double b, double c) {
  const std::complex<double> first = -(b + std::sqrt(std::complex(b * b - 4 * c))) / 2.0;
  return std::min(PoleMargin(first), PoleMargin(c / first));
}

double StabilityMargin(const Gains& gains) {
  const std::vector<double> c = CharacteristicCoefficients(gains);
  if (c.size() == 1) return PoleMargin(-c[0]);
  if (c.size() == 2) return PolePairMargin(c[0], c[1]);
  // A stable cubic has a real root between -2 and 0. Find it by bisection, and divide it out.
  double low = -2;
  double high = 0;
  double root = -1;
  while (low < root && root < high) {
    (((root + c[0]) * root + c[1]) * root + c[2] < 0 ? low : high) = root;
    root = (low + high) / 2;
  }
  return std::min(PoleMargin(root), PolePairMargin(c[0] + root, -c[2] / root));
}

double SettlingIntervals(const Gains& gains, double stability_margin) {
  constexpr double kTimeConstants = 40;
  constexpr double kLeastMargin = 1e-100;
  const std::vector<StepSample> response =
      StepResponse(gains, kTimeConstants / std::max(stability_margin, kLeastMargin), 10'000);
  double settled = 0;
  for (std::size_t i = 1; i < response.size(); ++i) {
    if (std::abs(response[i - 1].position - 1) > kSettlingBand) settled = response[i].intervals;
  }
  return settled;
}

// The error in position, velocity and acceleration; or a matrix's column.
using ErrorVector = std::array<double, 3>;

ErrorVector AddProduct(ErrorVector sum, const std::array<ErrorVector, 3>& columns,
                       const ErrorVector& factors) {
  for (std::size_t j = 0; j < 3; ++j) {
    for (std::size_t i = 0; i < 3; ++i) sum[i] += columns[j][i] * factors[j];
  }
  return sum;
}

}  // namespace

GainAnalysis AnalyseGains(const Gains& gains, double interval_s) {
  if (const auto broken = BrokenStabilityRule(gains)) throw std::invalid_argument(*broken);
  const auto [alpha, beta, gamma] = gains;
  GainAnalysis analysis{.stability_margin = StabilityMargin(gains),
                        .noise = SteadyNoiseRatios(gains, interval_s)};
  analysis.settling_time_s = SettlingIntervals(gains, analysis.stability_margin) * interval_s;
  switch (OrderOf(gains)) {
    case FilterOrder::kAlpha:
      analysis.delay_s = (1 - alpha) / alpha * interval_s;
      break;
    case FilterOrder::kAlphaBeta:
      analysis.acceleration_lag_s2 = (1 - alpha) / beta * interval_s * interval_s;
      analysis.delay_s = (alpha / beta - 0.5) * interval_s;
      break;
    case FilterOrder::kAlphaBetaGamma:
      analysis.acceleration_lag_s2 = 0;
      analysis.delay_s = (2 * beta / gamma - 0.5) * interval_s;
      break;
  }
  return analysis;
}

// This is 1 / (1 - alpha), in a form that survives an alpha which rounds to 1.
double MatchedInnovationRatio(FilterOrder order, double tracking_index) {
  const Gains gains = SteadyStateGains(order, tracking_index);
  const std::array highest_gain = {2 * gains.alpha, gains.beta, gains.gamma / 2};
  return std::pow(tracking_index / highest_gain[static_cast<std::size_t>(order) - 1], 2);
}

std::vector<StepSample> StepResponse(const Gains& gains, double intervals, int resolution) {
  const auto [alpha, beta, gamma] = gains;
  ErrorVector error = {alpha - 1, beta, gamma / 2};
  // What one stride adds to the error, for an error of 1 in each state.
  std::array<ErrorVector, 3> change = {{{-alpha, -beta, -gamma / 2},
                                        {1 - alpha, -beta, -gamma / 2},
                                        {(1 - alpha) / 2, 1 - beta / 2, -gamma / 4}}};
  double stride = 1;
  std::vector<StepSample> samples = {{0, alpha}};
  while (samples.back().intervals < intervals) {
    error = AddProduct(error, change, error);
    samples.push_back({samples.back().intervals + stride, 1 + error[0]});
    if (samples.back().intervals < 2 * stride * resolution) continue;
    const auto half = change;
    for (ErrorVector& column : change) {
      column = AddProduct({2 * column[0], 2 * column[1], 2 * column[2]}, half, column);
    }
    stride *= 2;
  }
  return samples;
}

// The residual is w^n / P(w) of the input, and the position is the input less (1 - alpha) of that.
std::complex<double> FrequencyResponse(const Gains& gains, double cycles_per_interval) {
  const double half_angle = std::numbers::pi * cycles_per_interval;
  const std::complex<double> w =
      2 * std::sin(half_angle) * std::complex(-std::sin(half_angle), std::cos(half_angle));
  std::complex<double> highest_term = 1;
  std::complex<double> lower_terms = 0;
  for (const double coefficient : CharacteristicCoefficients(gains)) {
    highest_term *= w;
    lower_terms = lower_terms * w + coefficient;
  }
  return (gains.alpha * highest_term + lower_terms) / (highest_term + lower_terms);
}

}  // namespace radartrack
