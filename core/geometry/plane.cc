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

constexpr auto kWholeDegrees = [] {
  std::array<Vector2, 361> table;
  for (int degree = 0; degree <= 360; ++degree) {
    const int quarters = (degree + 45) / 90;
    table[degree] = SineAndCosine((degree - 90 * quarters) * kRadiansPerDegree);
    for (int turn = 0; turn < quarters; ++turn) table[degree] = Clockwise(table[degree]);
  }
  return table;
}();

}  // namespace

Vector2 Direction(double azimuth_deg) {
  const double wrapped_deg = WrapDeg(azimuth_deg);
  const int degree = static_cast<int>(wrapped_deg);
  const Vector2 whole = kWholeDegrees[degree];
  // Within a degree four terms will do, and their sums need not wait for each other.
  const double rest_rad = (wrapped_deg - degree) * kRadiansPerDegree;
  const double square = rest_rad * rest_rad;
  const double fourth = square * square;
  const double sine =
      rest_rad * ((1 - square * (1.0 / 6)) + fourth * (1.0 / 120 - square * (1.0 / 5040)));
  const double cosine = (1 - square * (1.0 / 2)) + fourth * (1.0 / 24 - square * (1.0 / 720));
  return cosine * whole + sine * Clockwise(whole);
}

double AzimuthDeg(Vector2 direction) {
  return WrapDeg(std::atan2(direction.x, direction.y) / kRadiansPerDegree);
}

double WrapDeg(double angle_deg) {
  if (angle_deg >= 0 && angle_deg < 360) return angle_deg;
  const double wrapped_deg = angle_deg - 360 * std::floor(angle_deg / 360);
  return wrapped_deg >= 0 && wrapped_deg < 360 ? wrapped_deg : 0;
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
