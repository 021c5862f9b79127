#pragma once

#include "radartrack/core/geometry/plane.h"

namespace radartrack {

// A 2 by 2 matrix.
template <typename Real>
struct Matrix2Of {
  using Vector = Vector2Of<Real>;

  Vector left;
  Vector right;

  static Matrix2Of Outer(Vector column, Vector row) { return {row.x * column, row.y * column}; }

  friend Matrix2Of operator+(const Matrix2Of& a, const Matrix2Of& b) {
    return {a.left + b.left, a.right + b.right};
  }
  friend Matrix2Of operator-(const Matrix2Of& a, const Matrix2Of& b) {
    return {a.left - b.left, a.right - b.right};
  }
  friend Matrix2Of operator*(Scalar auto scale, const Matrix2Of& a) {
    return {scale * a.left, scale * a.right};
  }
  friend Vector operator*(const Matrix2Of& a, Vector v) { return v.x * a.left + v.y * a.right; }
  friend Matrix2Of operator*(const Matrix2Of& a, const Matrix2Of& b) {
    return {a * b.left, a * b.right};
  }
  friend Matrix2Of Transposed(const Matrix2Of& a) {
    return {{a.left.x, a.right.x}, {a.left.y, a.right.y}};
  }
  friend Covariance2Of<Real> PlusTransposed(const Matrix2Of& a) {
    return {a.left.x + a.left.x, a.left.y + a.right.x, a.right.y + a.right.y};
  }
  friend Matrix2Of Widened(const Matrix2Of& a, Real diagonal) {
    return {{a.left.x + diagonal, a.left.y}, {a.right.x, a.right.y + diagonal}};
  }
};
using Matrix2 = Matrix2Of<double>;

template <typename Real>
Matrix2Of<Real> AsMatrix(const Covariance2Of<Real>& c) {
  return {{c.xx, c.xy}, {c.xy, c.yy}};
}

// A number is a 1 by 1 matrix.
inline double AsMatrix(double a) { return a; }
inline double Transposed(double a) { return a; }
inline double PlusTransposed(double a) { return a + a; }
inline double Widened(double a, double diagonal) { return a + diagonal; }

}  // namespace radartrack
