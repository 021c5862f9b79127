#include "radartrack/core/geometry/plane.h"

#include <array>
#include <cstddef>

#include "radartrack/core/geometry/units.h"

namespace radartrack {
namespace {

// Taylor's series, which are exact to rounding within an eighth of a turn.
constexpr Vector2 SineAndCosine(double angle_rad) {
  const double square = angle_rad * angle_rad;
  double sine = 1;
  double cosine = 1;
  for (int k = 10; k > 0; --k) {
    sine = 1 - sine * square * (1.0 / (2 * k * (2 * k + 1)));
    cosine = 1 - cosine * square * (1.0 / (2 * k * (2 * k - 1)));
  }
  return {sine * angle_rad, cosine};
}

}  // namespace

constexpr std::array<Vector2, 361> kWholeDegrees = [] {
  std::array<Vector2, 361> table;
  for (int degree = 0; degree <= 360; ++degree) {
    const int quarters = (degree + 45) / 90;
    table[degree] = SineAndCosine((degree - 90 * quarters) * kRadiansPerDegree);
    for (int turn = 0; turn < quarters; ++turn) table[degree] = Clockwise(table[degree]);
  }
  return table;
}();

double AzimuthDeg(Vector2 direction) {
  const Vector2 size{std::abs(direction.x), std::abs(direction.y)};
  const double sum = size.x + size.y;
  if (!std::isnormal(sum)) return WrapDeg(std::atan2(direction.x, direction.y) / kRadiansPerDegree);
  // A parabola gives the azimuth of `size` to a quarter of a degree, which is then rounded.
  const double lean = (size.x - size.y) / sum;
  const int degree = static_cast<int>(45.5 + lean * (60.65 - 15.65 * std::abs(lean)));
  // Gregory's series for the rest, which is under a degree.
  const Vector2 whole = kWholeDegrees[degree];
  const double tangent = Dot(Clockwise(whole), size) / Dot(whole, size);
  const double square = tangent * tangent;
  const double rest_rad =
      tangent * ((1 - square * (1.0 / 3)) + square * square * (1.0 / 5 - square * (1.0 / 7)));
  const double quadrant_deg = degree + rest_rad * (1 / kRadiansPerDegree);
  const double half_deg = std::signbit(direction.y) ? 180 - quadrant_deg : quadrant_deg;
  return WrapDeg(direction.x < 0 ? 360 - half_deg : half_deg);
}

bool Contains(std::span<const Vector2> polygon, Vector2 point) {
  bool inside = false;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Vector2 from = polygon[i];
    const Vector2 to = polygon[(i + 1) % polygon.size()];
    if ((from.y > point.y) == (to.y > point.y)) continue;
    const double crossing_x = from.x + (point.y - from.y) / (to.y - from.y) * (to.x - from.x);
    if (point.x < crossing_x) inside = !inside;
  }
  return inside;
}

}  // namespace radartrack
