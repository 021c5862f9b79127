#pragma once

#include <cstddef>
#include <limits>

// The few judgements that every stage shares.
namespace radartrack {

inline constexpr double kNever = std::numeric_limits<double>::infinity();

// A difference of the first of these many deviations is unusual, and one of the second is plainly
// more than noise.
inline constexpr double kUnusualSigmas = 2.5;
inline constexpr double kPlainSigmas = 3.5;
// Half of a normal distribution lies within this many.
inline constexpr double kMedianSigmas = 0.6745;
// The gate ends at this many, unless the scene says otherwise.
inline constexpr double kGateSigmas = 5;
// A plot or a sensor is overdue after this many scans, which allows for one miss.
inline constexpr double kOverdueScans = 2.5;

inline constexpr double kFastestTargetMps = 1500;

// These bound the work in a crowd. A search for neighbours stops at the first, and a survey of
// plots looks at no more than the second.
inline constexpr std::size_t kMostNeighbours = 64;
inline constexpr std::size_t kMostProbes = 200;

}  // namespace radartrack
