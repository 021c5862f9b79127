#include "radartrack/core/geometry/plane.h"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <limits>

#include "radartrack/core/geometry/units.h"

namespace radartrack {
namespace {

TEST(Plane, DirectionAgreesWithTheStandardLibrary) {
  for (int step = -1000; step < 2000; ++step) {
    const double azimuth_deg = step * 0.3617;
    EXPECT_NEAR(Direction(azimuth_deg).x, std::sin(azimuth_deg * kRadiansPerDegree), 1e-14);
    EXPECT_NEAR(Direction(azimuth_deg).y, std::cos(azimuth_deg * kRadiansPerDegree), 1e-14);
  }
}

TEST(Plane, AzimuthRunsClockwiseFromNorth) {
  EXPECT_DOUBLE_EQ(AzimuthDeg({0, 1}), 0);
  EXPECT_DOUBLE_EQ(AzimuthDeg({1, 0}), 90);
  EXPECT_DOUBLE_EQ(AzimuthDeg({-1, 0}), 270);
  EXPECT_LT(WrapDeg(-1e-20), 360);
}

TEST(Plane, AzimuthAgreesWithTheStandardLibraryAtAnyLength) {
  for (const double length : {1e-300, 1.0, 4e5, 1e300}) {
    for (int step = 0; step < 36'000; ++step) {
      const double angle_rad = step * 0.01 * kRadiansPerDegree;
      const Vector2 way{length * std::sin(angle_rad), length * std::cos(angle_rad)};
      ASSERT_NEAR(AzimuthDeg(way), WrapDeg(std::atan2(way.x, way.y) / kRadiansPerDegree), 2e-13);
    }
  }
}

TEST(Plane, AVectorWithNoLengthOrNoEndHasAnAzimuth) {
  constexpr double kLargest = std::numeric_limits<double>::max();
  EXPECT_EQ(AzimuthDeg({0, 0}), 0);
  EXPECT_EQ(AzimuthDeg({NAN, 1}), 0);
  EXPECT_DOUBLE_EQ(AzimuthDeg({-INFINITY, 1}), 270);
  EXPECT_NEAR(AzimuthDeg({kLargest, kLargest / 2}), AzimuthDeg({2, 1}), 1e-12);
  EXPECT_NEAR(AzimuthDeg({1e-323, 5e-324}), AzimuthDeg({2, 1}), 1e-12);
}

TEST(Plane, ContainsFollowsAConcaveOutline) {
  const std::array<Vector2, 5> notched{{{0, 0}, {4, 0}, {4, 4}, {2, 1}, {0, 4}}};
  EXPECT_TRUE(Contains(notched, {2, 0.5}));
  EXPECT_FALSE(Contains(notched, {2, 3}));
  EXPECT_FALSE(Contains(notched, {-1, 1}));
}

TEST(Plane, MahalanobisDistanceCountsSigmasOnEachAxis) {
  const Vector2 axis = Direction(30);
  const Covariance2 covariance = Covariance2::FromAxes(axis, 4, 100);
  EXPECT_NEAR(covariance.MahalanobisSquared(6 * axis + 20 * Clockwise(axis)), 9 + 4, 1e-12);
}

}  // namespace
}  // namespace radartrack
