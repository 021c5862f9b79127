#include "radartrack/core/tracking/internal/sensors/fixed_echoes.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "radartrack/core/tracking/internal/support/hash.h"

namespace radartrack {
namespace {

constexpr int kSpotBits = 11;
constexpr double kPlotsOfANewTarget = 4;
// What is seen on a greater share of scans than this does not flicker, and is a target.
constexpr double kMostFlicker = 0.3;

double SpotOf(const Measurement& plot) {
  return SpotM(std::max(plot.along_variance_m2, plot.across_variance_m2));
}

}  // namespace

double SpotM(float variance_m2) {
  const float side_m = 6 * std::sqrt(variance_m2);
  return std::bit_cast<float>(std::bit_cast<std::uint32_t>(side_m) & 0x7F800000);
}

std::uint32_t SpotKey(Vector2 position_m, double spot_m) {
  const auto cell = [per_m = 1 / spot_m](double at_m) {
    return static_cast<std::uint64_t>(std::clamp(at_m * per_m + 0x1p40, 0.0, 0x1p41));
  };
  return (cell(position_m.x) * kGoldenRatio + cell(position_m.y) * 0xC2B2AE3D27D4EB4F) >> 32;
}

double FixedEchoes::Density(const Measurement& plot, double scans) const {
  if (most_plots_ <= kPlotsOfANewTarget) return 0;
  const std::uint32_t key = SpotKey(plot.position_m, SpotOf(plot));
  const Spot& spot = spots_[key >> (32 - kSpotBits)];
  if (spot.key != key || spot.plots <= kPlotsOfANewTarget) return 0;
  return std::min(kMostFlicker, (spot.plots - kPlotsOfANewTarget) / std::max(scans, 30.0)) /
         Square(SpotOf(plot));
}

void FixedEchoes::Add(const Measurement& plot, double probability) {
  spots_.resize(1U << kSpotBits);
  const std::uint32_t key = SpotKey(plot.position_m, SpotOf(plot));
  Spot& spot = spots_[key >> (32 - kSpotBits)];
  spot.plots += spot.key == key ? probability : -probability;
  if (spot.key != key && spot.plots < probability) spot = {key, static_cast<float>(probability)};
  most_plots_ = std::max(most_plots_, spot.plots);
}

void FixedEchoes::Scale(double factor) {
  most_plots_ = 0;
  for (Spot& spot : spots_) {
    spot.plots *= static_cast<float>(factor);
    most_plots_ = std::max(most_plots_, spot.plots);
  }
}

}  // namespace radartrack
