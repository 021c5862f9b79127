#include "radartrack/core/geometry/local_frame.h"

#include <gtest/gtest.h>

#include <GeographicLib/Geodesic.hpp>
#include <GeographicLib/LocalCartesian.hpp>
#include <cmath>

#include "radartrack/core/geometry/plane.h"

namespace radartrack {
namespace {

constexpr GeodeticPoint kAntenna{58.3, 179.2, 640};

// The point this far along a geodesic, and the geodesic's azimuth there.
GeodeticPoint Travel(double azimuth_deg, double distance_m, double& course_deg) {
  GeodeticPoint point{.height_m = 11'000};
  GeographicLib::Geodesic::WGS84().Direct(kAntenna.latitude_deg, kAntenna.longitude_deg,
                                          azimuth_deg, distance_m, point.latitude_deg,
                                          point.longitude_deg, course_deg);
  return point;
}

TEST(LocalFrame, RangeAzimuthAndHeightGiveThePlaceAt400Kilometres) {
  const LocalFrame antenna(kAntenna);
  const GeographicLib::LocalCartesian reference(kAntenna.latitude_deg, kAntenna.longitude_deg,
                                                kAntenna.height_m);
  for (int azimuth_deg = 5; azimuth_deg < 360; azimuth_deg += 35) {
    double course_deg = 0;
    const GeodeticPoint target = Travel(azimuth_deg, 400e3, course_deg);
    Vector3 seen;
    reference.Forward(target.latitude_deg, target.longitude_deg, target.height_m, seen.x, seen.y,
                      seen.z);
    const double range_m = std::hypot(seen.x, seen.y, seen.z);
    const Vector2 direction = Direction(AzimuthDeg(Horizontal(seen)));

    const double sine = antenna.SineOfElevation(direction, range_m, target.height_m);
    const Vector2 level_m = range_m * std::sqrt(1 - sine * sine) * direction;
    const GeodeticPoint found =
        antenna.FromMap(antenna.ToMap(antenna.At({level_m.x, level_m.y, range_m * sine})));

    double error_m = 0;
    GeographicLib::Geodesic::WGS84().Inverse(found.latitude_deg, found.longitude_deg,
                                             target.latitude_deg, target.longitude_deg, error_m);
    EXPECT_LT(error_m, 0.2) << azimuth_deg;
  }
}

TEST(LocalFrame, GivesBackLatitudeAndLongitudeAllOverTheEarth) {
  for (const double latitude_deg : {-89.9, -45.0, -1e-7, 0.0, 33.3, 89.9}) {
    for (const double longitude_deg : {-179.99, -90.0, -1e-7, 0.0, 12.5, 179.99}) {
      const LocalFrame map({0.98 * latitude_deg, longitude_deg + 1, 0});
      const GeodeticPoint point = map.FromMap(map.ToMap({latitude_deg, longitude_deg, 500}));
      EXPECT_NEAR(point.latitude_deg, latitude_deg, 1e-10);
      EXPECT_NEAR(point.longitude_deg, longitude_deg, 1e-9);
    }
  }
}

TEST(LocalFrame, TrueVelocityIsTheGeodesicsSpeedAndCourse) {
  const LocalFrame map(kAntenna);
  for (int azimuth_deg = 5; azimuth_deg < 360; azimuth_deg += 35) {
    double course_deg = 0;
    const Vector2 before_m = Horizontal(map.ToMap(Travel(azimuth_deg, 400e3 - 100, course_deg)));
    const Vector2 after_m = Horizontal(map.ToMap(Travel(azimuth_deg, 400e3 + 100, course_deg)));
    const Vector2 at_m = Horizontal(map.ToMap(Travel(azimuth_deg, 400e3, course_deg)));

    const Vector2 velocity_mps = map.TrueVelocity(at_m, after_m - before_m);
    EXPECT_NEAR(Length(velocity_mps), 200, 1e-4);
    EXPECT_NEAR(AzimuthDeg(velocity_mps), WrapDeg(course_deg), 1e-5);
    EXPECT_LT(Length(map.MapVelocity(at_m, 200 * Direction(course_deg)) - (after_m - before_m)),
              1e-4);
  }
}

}  // namespace
}  // namespace radartrack
