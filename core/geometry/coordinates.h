#pragma once

namespace radartrack {

// East, north and up. The name of the variable gives the unit.
struct Vector3 {
  double x = 0;
  double y = 0;
  double z = 0;

  bool operator==(const Vector3&) const = default;
};

// East and north.
struct Vector2 {
  double x = 0;
  double y = 0;

  bool operator==(const Vector2&) const = default;
};

// A place on the WGS 84 ellipsoid, and a height above it.
struct GeodeticPoint {
  double latitude_deg = 0;
  double longitude_deg = 0;
  double height_m = 0;

  bool operator==(const GeodeticPoint&) const = default;
};

}  // namespace radartrack
