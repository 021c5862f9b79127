#include "radartrack/core/tracking/internal/sensors/density_map.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>

namespace radartrack {
namespace {

constexpr unsigned kOctaves = 22;  // From 1 m to 4,000 km.
constexpr unsigned kRings = 8;     // In an octave.
constexpr unsigned kSectors = 64;
constexpr unsigned kCellsAcrossBlock = 4;
constexpr unsigned kBlockRings = kRings / kCellsAcrossBlock;
constexpr unsigned kBlockSectors = kSectors / kCellsAcrossBlock;
constexpr unsigned kFirstCell = kOctaves + kOctaves * kBlockRings * kBlockSectors;

// How many events it takes for a count to outweigh what is expected of it. Tuned.
constexpr double kStiffness = 3;

// The areas of a ring's cells. In a polar grid they grow with the mean radius.
struct RingAreas {
  double block_share = 0;  // Of the octave.
  double cell_share = 0;   // Of the block.
  double cell_m2 = 0;
};

constexpr auto kRingAreas = [] {
  std::array<RingAreas, kOctaves * kRings> areas;
  for (unsigned ring = 0; ring < areas.size(); ++ring) {
    const double inner_m = 1 << (ring / kRings);
    const unsigned block_ring = ring % kRings / kCellsAcrossBlock;
    const double block =
        (1 + (block_ring + 0.5) / kBlockRings) / (1.5 * kBlockRings * kBlockSectors);
    const double cell = (1 + (ring % kRings + 0.5) / kRings) / (1.5 * kRings * kSectors);
    areas[ring] = {block, cell / block, cell * 3 * std::numbers::pi * inner_m * inner_m};
  }
  return areas;
}();

// Kept as a fraction, so that a chain of them needs one division.
struct Fraction {
  double numerator = 0;
  double denominator = 1;
};

// The mean of a Poisson rate with a gamma prior, which expects `share` of `whole`.
Fraction Shrink(double count, double share, Fraction whole, double stiffness) {
  const double expected = share * whole.numerator;
  return {(count + stiffness) * expected, expected + stiffness * whole.denominator};
}

}  // namespace

DensityMap::Place::Place(float range_m, float azimuth_deg) {
  // A float's exponent is the octave, and the first three bits of its mantissa are the ring.
  ring = (std::bit_cast<unsigned>(std::clamp(range_m, 1.0F, (1 << kOctaves) - 1.0F)) >> 20) -
         127 * kRings;
  const unsigned sector =
      std::min(static_cast<unsigned>(azimuth_deg * (kSectors / 360.0)), kSectors - 1);
  octave = ring / kRings;
  block = kOctaves + ring / kCellsAcrossBlock * kBlockSectors + sector / kCellsAcrossBlock;
  cell = kFirstCell + ring * kSectors + sector;
}

DensityMap::DensityMap() : counts_(kFirstCell + kOctaves * kRings * kSectors) {}

void DensityMap::Add(const Place& place, double weight) {
  total_ += weight;
  for (const unsigned index : {place.octave, place.block, place.cell}) {
    counts_[index] += static_cast<float>(weight);
  }
}

double DensityMap::Density(const Place& place, double prior, double scans) const {
  const RingAreas& areas = kRingAreas[place.ring];
  const Fraction in_octave{counts_[place.octave] + prior};
  const Fraction in_block = Shrink(counts_[place.block], areas.block_share, in_octave, kStiffness);
  const Fraction in_cell = Shrink(counts_[place.cell], areas.cell_share, in_block, kStiffness);
  return in_cell.numerator / (in_cell.denominator * (areas.cell_m2 * scans));
}

double DensityMap::DensityOver(const Place& place, double usual, double scans) const {
  const RingAreas& areas = kRingAreas[place.ring];
  const double per_cell = 1 / (areas.cell_m2 * scans);
  const auto beyond_chance = [&](unsigned index) {
    return counts_[index] - kStiffness - std::sqrt(counts_[index]);
  };
  if (counts_[place.block] <= kStiffness) return usual;
  return std::max({usual, beyond_chance(place.cell) * per_cell,
                   beyond_chance(place.block) * areas.cell_share * per_cell});
}

void DensityMap::Scale(double factor) {
  total_ *= factor;
  for (float& count : counts_) count *= static_cast<float>(factor);
}

}  // namespace radartrack
