#pragma once

#include <numbers>

namespace radartrack {

inline constexpr double kFullTurnRad = 2 * std::numbers::pi;
inline constexpr double kRadiansPerDegree = std::numbers::pi / 180;
inline constexpr double kMetresPerNauticalMile = 1852;
inline constexpr double kMetresPerFoot = 0.3048;
inline constexpr double kMpsPerKnot = kMetresPerNauticalMile / 3600;
inline constexpr double kSecondsPerDay = 86400;

}  // namespace radartrack
