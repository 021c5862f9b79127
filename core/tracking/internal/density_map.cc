#include "radartrack/core/tracking/internal/density_map.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numbers>

namespace radartrack {
namespace {

constexpr int kOctaves = 22;  // From 1 m to 4,000 km.
constexpr int kRings = 8;     // In an octave.
constexpr int kSectors = 64;
constexpr int kCellsAcrossBlock = 4;
constexpr int kBlockRings = kRings / kCellsAcrossBlock;
constexpr int kBlockSectors = kSectors / kCellsAcrossBlock;
constexpr int kFirstBlock = kOctaves;
constexpr int kFirstCell = kFirstBlock + kOctaves * kBlockRings * kBlockSectors;

// How many events it takes for a count to outweigh what is expected of it.
constexpr double kBlockStiffness = 2.5;
constexpr double kCellStiffness = 3;

// The mean of a Poisson rate with a gamma prior.
double Shrink(double count, double expected, double stiffness) {
  return (count + stiffness) * expected / (expected + stiffness);
}

}  // namespace

DensityMap::Place::Place(double range_m, double azimuth_deg) {
  // A float's exponent is the octave, and the first three bits of its mantissa are the ring.
  const auto bits = std::bit_cast<std::uint32_t>(
      static_cast<float>(std::clamp(range_m, 1.0, (1 << kOctaves) - 1.0)));
  const int ring = static_cast<int>(bits >> 20) - 127 * kRings;
  const int sector = std::min(static_cast<int>(azimuth_deg * (kSectors / 360.0)), kSectors - 1);
  const int block_ring = ring / kCellsAcrossBlock;
  octave = ring / kRings;
  block = kFirstBlock + block_ring * kBlockSectors + sector / kCellsAcrossBlock;
  cell = kFirstCell + ring * kSectors + sector;

  const double inner_m = 1 << octave;
  const double block_radius = 1 + (block_ring % kBlockRings + 0.5) / kBlockRings;
  const double cell_radius = 1 + (ring % kRings + 0.5) / kRings;
  octave_area_m2 = 3 * std::numbers::pi * inner_m * inner_m;
  block_share = block_radius * (1 / (1.5 * kBlockRings * kBlockSectors));
  cell_share = cell_radius * (1 / (1.5 * kRings * kSectors));
}

DensityMap::DensityMap() : counts_(kFirstCell + kOctaves * kRings * kSectors) {}

void DensityMap::Add(const Place& place, double weight) {
  total_ += weight;
  for (const int index : {place.octave, place.block, place.cell}) {
    counts_[index] += static_cast<float>(weight);
  }
}

double DensityMap::Density(const Place& place, double prior) const {
  const double in_octave = counts_[place.octave] + prior;
  const double in_block =
      Shrink(counts_[place.block], in_octave * place.block_share, kBlockStiffness);
  const double in_cell =
      Shrink(counts_[place.cell], in_block * place.cell_share / place.block_share, kCellStiffness);
  return in_cell / (place.octave_area_m2 * place.cell_share);
}

void DensityMap::Scale(double factor) {
  total_ *= factor;
  for (float& count : counts_) count *= static_cast<float>(factor);
}

}  // namespace radartrack
