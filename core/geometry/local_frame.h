#pragma once

#include "radartrack/core/geometry/coordinates.h"

namespace radartrack {

// East, north and up at a point on or above WGS 84.
//
// As a scene's frame it is a map: x and y are where the ground beneath a target lies, seen from
// straight above the origin, and z is the target's height. So x and y do not depend on height, and
// radars that measure it and radars that do not share one picture.
class LocalFrame {
 public:
  LocalFrame() : LocalFrame(GeodeticPoint{}) {}
  explicit LocalFrame(const GeodeticPoint& origin);

  const GeodeticPoint& origin() const { return origin_; }

  Vector3 ToMap(const GeodeticPoint& point) const;
  GeodeticPoint FromMap(const Vector3& position_m) const;

  // How squarely the ground at a point faces the map: 1 at the origin, 0 at the map's rim a quarter
  // of the way round the Earth, and negative beyond. Distances from the origin shrink by as much.
  double Facing(const GeodeticPoint& point) const;
  // A velocity to true east and north at `position_m`, as it is on the map.
  Vector2 MapVelocity(Vector2 position_m, Vector2 true_mps) const;
  // A velocity on the map as true east and north at `position_m`.
  Vector2 TrueVelocity(Vector2 position_m, Vector2 velocity_mps) const;

  // The point at an offset east, north and up from the origin, in a straight line.
  GeodeticPoint At(const Vector3& offset_m) const;

  // The sine of the elevation at which a target of this slant range and height is seen.
  double SineOfElevation(Vector2 direction, double range_m, double height_m) const;

 private:
  Vector3 Rotate(const Vector3& local) const;
  Vector3 GroundBeneath(Vector2 position_m) const;

  GeodeticPoint origin_;
  // Earth-centred, Earth-fixed.
  Vector3 centre_m_;
  Vector3 east_;
  Vector3 north_;
  Vector3 up_;
  // The ellipsoid's curvature towards the east and the north.
  Vector2 curvature_per_m_;
};

}  // namespace radartrack
