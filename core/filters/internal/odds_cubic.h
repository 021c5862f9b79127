#pragma once

// The alpha-beta-gamma gains follow from the root s in (0, 1) of 2 (1 - s)^3 = index s (1 + s). In
// terms of the odds w = (1 - s) / s that is a cubic with one positive root, convex from there on.
// The formulas are templates so that the tracker can run them on several indices at once.

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace radartrack {

template <typename Real>
struct OddsCubic {
  Real half_index;

  constexpr Real Value(Real w) const { return w * w * w - half_index * (w + 1) * (w + 2); }
  constexpr Real Slope(Real w) const { return 3 * w * w - half_index * (2 * w + 3); }
  constexpr Real HalfCurvature(Real w) const { return 3 * w - half_index; }

  // Newton's method from an upper bound, which descends until rounding stops it.
  constexpr Real Root() const {
    for (Real w = half_index + 3;;) {
      const Real next = w - Value(w) / Slope(w);
      if (!(next < w)) return w;
      w = next;
    }
  }

  // Alpha, beta and gamma for the odds `numerator / denominator`: a fraction saves a division.
  std::array<Real, 3> GainsAt(Real numerator, Real denominator) const {
    const Real scale = 1 / (numerator + denominator);
    const Real s = denominator * scale;
    const Real one_minus_s = numerator * scale;
    const Real alpha = one_minus_s * (1 + s);
    return {alpha > 1 ? 1 : alpha, 2 * one_minus_s * one_minus_s, 4 * half_index * s};
  }

  // The gains from odds that are right to three digits. A step of Halley's method makes that ten.
  std::array<Real, 3> GainsNear(Real w) const {
    const Real value = Value(w);
    const Real slope = Slope(w);
    const Real denominator = slope * slope - value * HalfCurvature(w);
    return GainsAt(w * denominator - value * slope, denominator);
  }
};

// The root at eight indices an octave, so that the leading bits of an index are its row.
class OddsTable {
 public:
  static constexpr double kFirstIndex = 0x1p-40;
  static constexpr double kEndIndex = 0x1p24;

  constexpr OddsTable() {
    for (std::size_t row = 0; row < odds_.size(); ++row) {
      odds_[row] = OddsCubic<double>{std::bit_cast<double>(kFirstBits + row * kRowStep) / 2}.Root();
    }
  }

  // To three digits, for an index from kFirstIndex up to but not including kEndIndex.
  double OddsAt(double tracking_index) const {
    const std::uint64_t offset = std::bit_cast<std::uint64_t>(tracking_index) - kFirstBits;
    const std::size_t row = offset / kRowStep;
    const double fraction = static_cast<double>(offset % kRowStep) / kRowStep;
    return odds_[row] + fraction * (odds_[row + 1] - odds_[row]);
  }

 private:
  static constexpr std::uint64_t kRowStep = std::uint64_t{1} << 49;
  static constexpr auto kFirstBits = std::bit_cast<std::uint64_t>(kFirstIndex);
  static constexpr auto kEndBits = std::bit_cast<std::uint64_t>(kEndIndex);

  std::array<double, (kEndBits - kFirstBits) / kRowStep + 1> odds_{};
};

extern const OddsTable kOddsTable;

}  // namespace radartrack
