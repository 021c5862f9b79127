#include "radartrack/server/storage/recording/partition.h"

#include <zlib.h>

#include <cstdint>

namespace radartrack::recording {

// Fibonacci hashing spreads consecutive values evenly over any ranges, and each server owns a range
// of partitions. So a number that ends a name is added as it is, and numbered scenes take turns.
int PartitionOf(std::string_view scene, int partitions) {
  constexpr std::uint32_t kGoldenRatio = 2'654'435'769;  // Its fraction, in units of 2^-32.
  const std::size_t stem = scene.find_last_not_of("0123456789") + 1;
  std::uint32_t number = 0;
  for (const char digit : scene.substr(stem)) number = number * 10 + (digit - '0');
  const auto hash =
      static_cast<std::uint32_t>(crc32_z(0, reinterpret_cast<const Bytef*>(scene.data()), stem));
  const std::uint32_t fraction = (hash + number) * kGoldenRatio;
  return static_cast<int>((std::uint64_t{fraction} * partitions) >> 32);
}

}  // namespace radartrack::recording
