#include "radartrack/core/filters/gains.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

// Each formula is arranged to subtract no two close numbers, and uses only operations that
// IEEE 754 rounds exactly, so the gains are the same on every machine.

namespace radartrack {
namespace {

// From here on, every gain rounds to its limit.
constexpr double kSaturatedIndex = 1e20;

// The alpha-beta-gamma gains follow from the root s in (0, 1) of 2 (1 - s)^3 = index s (1 + s).
// In terms of the odds w = (1 - s) / s that is the cubic below, which has one positive root and
// is convex from there on.
struct OddsCubic {
  double half_index;

  constexpr double Value(double w) const { return w * w * w - half_index * (w + 1) * (w + 2); }
  constexpr double Slope(double w) const { return 3 * w * w - half_index * (2 * w + 3); }
  constexpr double HalfCurvature(double w) const { return 3 * w - half_index; }

  // Newton's method from an upper bound, which descends until rounding stops it.
  constexpr double Root() const {
    for (double w = half_index + 3;;) {
      const double next = w - Value(w) / Slope(w);
      if (!(next < w)) return w;
      w = next;
    }
  }
};

// The root at eight indices an octave, so that the leading bits of an index are its row.
constexpr double kFirstTabulatedIndex = 0x1p-40;
constexpr double kLastTabulatedIndex = 0x1p24;
constexpr std::uint64_t kRowStep = std::uint64_t{1} << 49;
constexpr auto kFirstRowBits = std::bit_cast<std::uint64_t>(kFirstTabulatedIndex);
constexpr auto kTabulatedOdds = [] {
  constexpr auto kLastRowBits = std::bit_cast<std::uint64_t>(kLastTabulatedIndex);
  std::array<double, (kLastRowBits - kFirstRowBits) / kRowStep + 1> odds{};
  for (std::size_t row = 0; row < odds.size(); ++row) {
    odds[row] = OddsCubic{std::bit_cast<double>(kFirstRowBits + row * kRowStep) / 2}.Root();
  }
  return odds;
}();

double InterpolatedOdds(double tracking_index) {
  const std::uint64_t offset = std::bit_cast<std::uint64_t>(tracking_index) - kFirstRowBits;
  const std::size_t row = offset / kRowStep;
  const double fraction = static_cast<double>(offset % kRowStep) / kRowStep;
  return kTabulatedOdds[row] + fraction * (kTabulatedOdds[row + 1] - kTabulatedOdds[row]);
}

// The gains for the odds `numerator / denominator`, left as a fraction to save a division.
Gains GainsFromOdds(double tracking_index, double numerator, double denominator) {
  const double scale = 1 / (numerator + denominator);
  const double s = denominator * scale;
  const double one_minus_s = numerator * scale;
  return {std::min(one_minus_s * (1 + s), 1.0), 2 * one_minus_s * one_minus_s,
          2 * tracking_index * s};
}

}  // namespace

Gains AlphaGains(double tracking_index) {
  if (!(tracking_index > 0)) return {};
  const double index = std::min(tracking_index, kSaturatedIndex);
  return {.alpha = 2 * index / (index + std::sqrt(index * index + 16))};
}

Gains AlphaBetaGains(double tracking_index) {
  if (!(tracking_index > 0)) return {};
  const double index = std::min(tracking_index, kSaturatedIndex);
  const double one_minus_s = 2 * index / (index + std::sqrt(index * (index + 8)));
  return {.alpha = one_minus_s * (2 - one_minus_s), .beta = 2 * one_minus_s * one_minus_s};
}

Gains AlphaBetaGammaGains(double tracking_index) {
  if (tracking_index >= kFirstTabulatedIndex && tracking_index < kLastTabulatedIndex) [[likely]] {
    // One step of Halley's method takes the table's three digits to ten.
    const OddsCubic cubic{tracking_index / 2};
    const double w = InterpolatedOdds(tracking_index);
    const double value = cubic.Value(w);
    const double slope = cubic.Slope(w);
    const double denominator = slope * slope - value * cubic.HalfCurvature(w);
    return GainsFromOdds(tracking_index, w * denominator - value * slope, denominator);
  }
  if (!(tracking_index > 0)) return {};
  const double index = std::min(tracking_index, kSaturatedIndex);
  return GainsFromOdds(index, OddsCubic{index / 2}.Root(), 1);
}

}  // namespace radartrack
