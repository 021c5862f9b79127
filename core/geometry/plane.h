#pragma once

#include <cmath>
#include <span>

#include "radartrack/core/geometry/coordinates.h"

namespace radartrack {

constexpr double Square(double value) { return value * value; }

constexpr Vector2 operator+(Vector2 a, Vector2 b) { return {a.x + b.x, a.y + b.y}; }
constexpr Vector2 operator-(Vector2 a, Vector2 b) { return {a.x - b.x, a.y - b.y}; }
constexpr Vector2 operator*(double scale, Vector2 a) { return {scale * a.x, scale * a.y}; }
constexpr double Dot(Vector2 a, Vector2 b) { return a.x * b.x + a.y * b.y; }
inline double Length(Vector2 a) { return std::sqrt(Dot(a, a)); }
constexpr Vector2 Horizontal(const Vector3& a) { return {a.x, a.y}; }

// A quarter turn clockwise: north becomes east.
constexpr Vector2 Clockwise(Vector2 a) { return {a.y, -a.x}; }

// The unit vector at an azimuth. It uses arithmetic alone, so every machine gives the same bits.
Vector2 Direction(double azimuth_deg);

// From 0 up to 360.
double AzimuthDeg(Vector2 direction);
double WrapDeg(double angle_deg);

bool Contains(std::span<const Vector2> polygon, Vector2 point);

// The covariance of a Vector2.
struct Covariance2 {
  double xx = 0;
  double xy = 0;
  double yy = 0;

  // From the variances along a unit vector and across it.
  static constexpr Covariance2 FromAxes(Vector2 axis, double along, double across) {
    const double excess = along - across;
    return {across + excess * axis.x * axis.x, excess * axis.x * axis.y,
            across + excess * axis.y * axis.y};
  }

  constexpr Covariance2 operator+(const Covariance2& other) const {
    return {xx + other.xx, xy + other.xy, yy + other.yy};
  }
  constexpr Covariance2 operator*(double scale) const {
    return {scale * xx, scale * xy, scale * yy};
  }
  constexpr Vector2 operator*(Vector2 a) const {
    return {xx * a.x + xy * a.y, xy * a.x + yy * a.y};
  }
  constexpr Covariance2 Widened(double variance) const {
    return {xx + variance, xy, yy + variance};
  }
  constexpr double Along(Vector2 axis) const { return Dot(axis, *this * axis); }
  constexpr double Trace() const { return xx + yy; }
  constexpr double Determinant() const { return xx * yy - xy * xy; }
  constexpr Covariance2 Inverse() const { return Covariance2{yy, -xy, xx} * (1 / Determinant()); }
  constexpr double MahalanobisSquared(Vector2 a) const {
    return Along(Clockwise(a)) / Determinant();
  }
};

}  // namespace radartrack
