#pragma once

#include <limits>

namespace radartrack {

// The values that a field may have, with both ends.
struct Bounds {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
};

// These are shared by settings and inputs.
inline constexpr double kMaxDistanceM = 1e8;
inline constexpr double kMaxSpeedMps = 1e5;
// Beyond this a double cannot resolve a tenth of a millisecond. Unix milliseconds lie beyond it.
inline constexpr Bounds kTimeS{-1e11, 1e11};
inline constexpr Bounds kCoordinateM{-kMaxDistanceM, kMaxDistanceM};
inline constexpr Bounds kVelocityMps{-kMaxSpeedMps, kMaxSpeedMps};
inline constexpr Bounds kAzimuthDeg{-360, 720};
inline constexpr Bounds kLatitudeDeg{-90, 90};
inline constexpr Bounds kLongitudeDeg{-180, 360};
inline constexpr Bounds kSigmaM{1e-4, 1e5};
inline constexpr Bounds kSigmaDeg{1e-5, 45};
inline constexpr Bounds kScanPeriodS{0.001, 3600};
inline constexpr Bounds kStrengthDb{-1e9, 1e9};

}  // namespace radartrack
