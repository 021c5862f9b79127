#pragma once

#include <cstdint>

namespace radartrack {

// The multiplier of Knuth's multiplicative hash. Checkpoints hold hashes that were made with it,
// so it may not change.
inline constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;

}  // namespace radartrack
