#pragma once

#include <cstddef>

// The few judgements that every stage shares.
namespace radartrack {

// A difference of this many deviations is plainly more than noise.
inline constexpr double kPlainSigmas = 3.5;
// The gate ends at this many, unless the scene says otherwise.
inline constexpr double kGateSigmas = 5;
// A plot or a sensor is overdue after this many scans, which allows for one miss.
inline constexpr double kOverdueScans = 2.5;

// These bound the work in a crowd. A search for neighbours stops at the first, and a survey of
// plots looks at no more than the second.
inline constexpr std::size_t kMostNeighbours = 64;
inline constexpr std::size_t kMostProbes = 200;

}  // namespace radartrack
