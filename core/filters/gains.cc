#include "radartrack/core/filters/gains.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "radartrack/core/filters/internal/odds_cubic.h"

// Each formula is arranged to subtract no two close numbers, and uses only operations that
// IEEE 754 rounds exactly, so the gains are the same on every machine.

namespace radartrack {
namespace {

// From here on, every gain rounds to its limit.
constexpr double kSaturatedIndex = 1e20;

Gains Named(const std::array<double, 3>& gains) { return {gains[0], gains[1], gains[2]}; }

}  // namespace

constexpr OddsTable kOddsTable;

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
  if (!(tracking_index > 0)) return {};
  const double index = std::min(tracking_index, kSaturatedIndex);
  const OddsCubic<double> cubic{index / 2};
  const bool tabulated = index >= OddsTable::kFirstIndex && index < OddsTable::kEndIndex;
  return Named(tabulated ? cubic.GainsNear(kOddsTable.OddsAt(index))
                         : cubic.GainsAt(cubic.Root(), 1));
}

}  // namespace radartrack
