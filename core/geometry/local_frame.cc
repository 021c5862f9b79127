#include "radartrack/core/geometry/local_frame.h"

#include <GeographicLib/Ellipsoid.hpp>
#include <GeographicLib/Geocentric.hpp>
#include <algorithm>
#include <cmath>
#include <vector>

#include "radartrack/core/geometry/plane.h"

namespace radartrack {
namespace {

const GeographicLib::Geocentric& Earth() { return GeographicLib::Geocentric::WGS84(); }

double Dot3(const Vector3& a, const Vector3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

Vector3 Step(const Vector3& from, double distance, const Vector3& direction) {
  return {from.x + distance * direction.x, from.y + distance * direction.y,
          from.z + distance * direction.z};
}

// For a point on the ellipsoid, its outward normal, scaled so that Dot3(point, Normal(point)) = 1.
Vector3 Normal(const Vector3& point) {
  const double equatorial = 1 / Square(GeographicLib::Constants::WGS84_a());
  const double polar = equatorial / Square(1 - GeographicLib::Constants::WGS84_f());
  return {point.x * equatorial, point.y * equatorial, point.z * polar};
}

GeodeticPoint ToGeodetic(const Vector3& earth_m) {
  GeodeticPoint point;
  Earth().Reverse(earth_m.x, earth_m.y, earth_m.z, point.latitude_deg, point.longitude_deg,
                  point.height_m);
  return point;
}

}  // namespace

LocalFrame::LocalFrame(const GeodeticPoint& origin) : origin_(origin) {
  thread_local std::vector<double> axes(9);
  Earth().Forward(origin.latitude_deg, origin.longitude_deg, origin.height_m, centre_m_.x,
                  centre_m_.y, centre_m_.z, axes);
  east_ = {axes[0], axes[3], axes[6]};
  north_ = {axes[1], axes[4], axes[7]};
  up_ = {axes[2], axes[5], axes[8]};
  const auto& ellipsoid = GeographicLib::Ellipsoid::WGS84();
  curvature_per_m_ = {1 / ellipsoid.TransverseCurvatureRadius(origin.latitude_deg),
                      1 / ellipsoid.MeridionalCurvatureRadius(origin.latitude_deg)};
}

Vector3 LocalFrame::ToMap(const GeodeticPoint& point) const {
  Vector3 ground_m;
  Earth().Forward(point.latitude_deg, point.longitude_deg, 0, ground_m.x, ground_m.y, ground_m.z);
  const Vector3 offset_m = Step(ground_m, -1, centre_m_);
  return {Dot3(offset_m, east_), Dot3(offset_m, north_), point.height_m};
}

GeodeticPoint LocalFrame::FromMap(const Vector3& position_m) const {
  // On the ellipsoid itself, latitude and longitude are the direction of the normal.
  const Vector3 normal = Normal(GroundBeneath(Horizontal(position_m)));
  return {std::copysign(AzimuthDeg({std::abs(normal.z), Length(Horizontal(normal))}), normal.z),
          std::copysign(AzimuthDeg({std::abs(normal.y), normal.x}), normal.y), position_m.z};
}

double LocalFrame::Facing(const GeodeticPoint& point) const {
  const Vector2 latitude = Direction(point.latitude_deg);  // Its sine, and then its cosine.
  const Vector2 longitude = Direction(point.longitude_deg);
  return Dot3({latitude.y * longitude.y, latitude.y * longitude.x, latitude.x}, up_);
}

Vector2 LocalFrame::MapVelocity(Vector2 position_m, Vector2 true_mps) const {
  const Vector3 normal = Normal(GroundBeneath(position_m));
  const double off_axis = Length(Horizontal(normal));
  if (off_axis == 0) return true_mps;  // At a pole.
  const Vector3 east{-normal.y / off_axis, normal.x / off_axis, 0};
  const Vector3 north{-normal.z * east.y, normal.z * east.x, off_axis};
  const Vector3 earth_mps =
      Step(Step({}, true_mps.x, east), true_mps.y / std::sqrt(Dot3(normal, normal)), north);
  return {Dot3(earth_mps, east_), Dot3(earth_mps, north_)};
}

Vector2 LocalFrame::TrueVelocity(Vector2 position_m, Vector2 velocity_mps) const {
  const Vector3 normal = Normal(GroundBeneath(position_m));
  const Vector3 level = Rotate({velocity_mps.x, velocity_mps.y, 0});
  const double facing = Dot3(normal, up_);
  const double off_axis = Length(Horizontal(normal));
  if (facing <= 0 || off_axis == 0) return velocity_mps;  // Beyond the map's rim, or at a pole.
  const Vector3 tangent = Step(level, -Dot3(level, normal) / facing, up_);
  return {(normal.x * tangent.y - normal.y * tangent.x) / off_axis,
          tangent.z * std::sqrt(Dot3(normal, normal)) / off_axis};
}

GeodeticPoint LocalFrame::At(const Vector3& offset_m) const {
  return ToGeodetic(Step(centre_m_, 1, Rotate(offset_m)));
}

double LocalFrame::SineOfElevation(Vector2 direction, double range_m, double height_m) const {
  if (range_m <= 0) return 0;
  // The law of cosines, on the sphere that fits the ellipsoid in this direction (Euler).
  const double radius_m =
      1 / (curvature_per_m_.x * Square(direction.x) + curvature_per_m_.y * Square(direction.y));
  const double from_m = radius_m + origin_.height_m;
  const double to_m = radius_m + height_m;
  return std::clamp(((to_m - from_m) * (to_m + from_m) - Square(range_m)) / (2 * from_m * range_m),
                    -1.0, 1.0);
}

Vector3 LocalFrame::Rotate(const Vector3& local) const {
  return Step(Step(Step({}, local.x, east_), local.y, north_), local.z, up_);
}

Vector3 LocalFrame::GroundBeneath(Vector2 position_m) const {
  const Vector3 above_m = Step(centre_m_, 1, Rotate({position_m.x, position_m.y, 0}));
  const double a = Dot3(up_, Normal(up_));
  const double half_b = Dot3(up_, Normal(above_m));
  const double c = Dot3(above_m, Normal(above_m)) - 1;
  return Step(above_m, (std::sqrt(std::max(0.0, half_b * half_b - a * c)) - half_b) / a, up_);
}

}  // namespace radartrack
