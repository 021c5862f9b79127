#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <span>
#include <type_traits>

#include "radartrack/core/geometry/coordinates.h"
#include "radartrack/core/geometry/lanes.h"
#include "radartrack/core/geometry/units.h"

namespace radartrack {

template <Lanes Real>
struct Vector2Lanes {
  Real x{};
  Real y{};
};

template <typename Real>
struct Vector2For : std::type_identity<Vector2> {};
template <Lanes Real>
struct Vector2For<Real> : std::type_identity<Vector2Lanes<Real>> {};
// One Vector2, or one in each lane.
template <typename Real>
using Vector2Of = typename Vector2For<Real>::type;

template <typename Vector>
concept Planar = std::same_as<Vector, Vector2Of<decltype(Vector::x)>>;

template <Planar Vector>
constexpr Vector operator+(Vector a, Vector b) {
  return {a.x + b.x, a.y + b.y};
}
template <Planar Vector>
constexpr Vector operator-(Vector a, Vector b) {
  return {a.x - b.x, a.y - b.y};
}
template <Planar Vector>
constexpr Vector operator*(Scalar auto scale, Vector a) {
  return {scale * a.x, scale * a.y};
}
template <Planar Vector = Vector2>
constexpr auto Dot(Vector a, Vector b) {
  return a.x * b.x + a.y * b.y;
}
inline double Length(Vector2 a) { return std::sqrt(Dot(a, a)); }
constexpr Vector2 Horizontal(const Vector3& a) { return {a.x, a.y}; }

// A quarter turn clockwise: north becomes east.
template <Planar Vector = Vector2>
constexpr Vector Clockwise(Vector a) {
  return {a.y, -a.x};
}

// Turned clockwise, as north is to the unit vector `turn`.
constexpr Vector2 Turned(Vector2 a, Vector2 turn) { return turn.y * a + turn.x * Clockwise(a); }

// From 0 up to 360.
inline double WrapDeg(double angle_deg) {
  if (angle_deg >= 0 && angle_deg < 360) [[likely]]
    return angle_deg;
  const double wrapped_deg = angle_deg - 360 * std::floor(angle_deg / 360);
  return wrapped_deg >= 0 && wrapped_deg < 360 ? wrapped_deg : 0;
}

// The unit vector at each whole azimuth.
extern const std::array<Vector2, 361> kWholeDegrees;

// The unit vector at an azimuth. It uses arithmetic alone, so every machine gives the same bits.
inline Vector2 Direction(double azimuth_deg) {
  const double wrapped_deg = WrapDeg(azimuth_deg);
  const int degree = static_cast<int>(wrapped_deg);
  // Within a degree four terms will do, and their sums need not wait for each other.
  const double rest_rad = (wrapped_deg - degree) * kRadiansPerDegree;
  const double square = rest_rad * rest_rad;
  const double fourth = square * square;
  const double sine =
      rest_rad * ((1 - square * (1.0 / 6)) + fourth * (1.0 / 120 - square * (1.0 / 5040)));
  const double cosine = (1 - square * (1.0 / 2)) + fourth * (1.0 / 24 - square * (1.0 / 720));
  return Turned(kWholeDegrees[degree], {sine, cosine});
}

// From 0 up to 360.
double AzimuthDeg(Vector2 direction);

bool Contains(std::span<const Vector2> polygon, Vector2 point);

// The covariance of a Vector2.
template <typename Real>
struct Covariance2Of {
  using Vector = Vector2Of<Real>;

  Real xx{};
  Real xy{};
  Real yy{};

  // From the variances along a unit vector and across it.
  static constexpr Covariance2Of FromAxes(Vector axis, Real along, Real across) {
    const Real excess = along - across;
    return {across + excess * axis.x * axis.x, excess * axis.x * axis.y,
            across + excess * axis.y * axis.y};
  }

  friend constexpr Covariance2Of operator+(const Covariance2Of& a, const Covariance2Of& b) {
    return {a.xx + b.xx, a.xy + b.xy, a.yy + b.yy};
  }
  friend constexpr Covariance2Of operator-(const Covariance2Of& a, const Covariance2Of& b) {
    return {a.xx - b.xx, a.xy - b.xy, a.yy - b.yy};
  }
  friend constexpr Covariance2Of operator*(Scalar auto scale, const Covariance2Of& a) {
    return {scale * a.xx, scale * a.xy, scale * a.yy};
  }
  constexpr Vector operator*(Vector a) const { return {xx * a.x + xy * a.y, xy * a.x + yy * a.y}; }
  // With more variance in every direction.
  friend constexpr Covariance2Of Widened(const Covariance2Of& a, Scalar auto variance) {
    return {a.xx + variance, a.xy, a.yy + variance};
  }

  constexpr Real Along(Vector axis) const { return Dot(axis, *this * axis); }
  constexpr Real Trace() const { return xx + yy; }
  constexpr Real Determinant() const { return xx * yy - xy * xy; }
  constexpr Covariance2Of Inverse() const {
    return (1 / Determinant()) * Covariance2Of{yy, -xy, xx};
  }
  constexpr Real MahalanobisSquared(Vector a) const { return Along(Clockwise(a)) / Determinant(); }
};
using Covariance2 = Covariance2Of<double>;

}  // namespace radartrack
