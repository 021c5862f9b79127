#include "radartrack/core/tracking/internal/sensors/mounting.h"

#include "radartrack/core/geometry/coordinates.h"
#include "radartrack/core/geometry/plane.h"

namespace radartrack {
namespace {

// From right, forward and up on a sensor that looks down, to the same on a level one.
Vector3 Untilted(const Vector3& own, double tilt_deg) {
  const auto [sine, cosine] = Direction(tilt_deg);
  return {own.x, cosine * own.y + sine * own.z, cosine * own.z - sine * own.y};
}

Vector2 RightAndForward(const CartesianPosition& point, Axes axes, double heading_deg) {
  const Vector2 given_m{point.x_m, point.y_m};
  switch (axes) {
    case Axes::kForwardLeft:
      return {-given_m.y, given_m.x};
    case Axes::kForwardRight:
      return {given_m.y, given_m.x};
    case Axes::kEastNorth:
      return point.from_sensor ? Turned(given_m, Direction(-heading_deg)) : given_m;
    default:
      return given_m;
  }
}

}  // namespace

CartesianPosition Levelled(CartesianPosition point, const SensorConfig& sensor,
                           double heading_deg) {
  const Vector2 own_m = RightAndForward(point, sensor.axes, heading_deg);
  const Vector3 level_m = Untilted({own_m.x, own_m.y, point.z_m.value_or(0)}, sensor.tilt_deg);
  const Vector2 offset_m = Turned(Horizontal(level_m), Direction(heading_deg));
  point.x_m = offset_m.x;
  point.y_m = offset_m.y;
  if (point.z_m) point.z_m = level_m.z;
  point.from_sensor = true;
  return point;
}

PolarPosition Levelled(PolarPosition polar, const SensorConfig& sensor) {
  if (!polar.elevation_deg) return polar;
  const auto [rise, run] = Direction(*polar.elevation_deg);
  const Vector2 flat = run * Direction(polar.azimuth_deg);
  const Vector3 level = Untilted({flat.x, flat.y, rise}, sensor.tilt_deg);
  polar.azimuth_deg = AzimuthDeg(Horizontal(level));
  polar.elevation_deg = 90 - AzimuthDeg({Length(Horizontal(level)), level.z});
  return polar;
}

}  // namespace radartrack
