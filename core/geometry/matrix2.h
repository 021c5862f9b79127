#pragma once

#include "radartrack/core/geometry/plane.h"

namespace radartrack {

// A 2 by 2 matrix. Each column is one 128-bit register, which every x86-64 and arm64 processor has.
class Matrix2 {
 public:
  Matrix2() = default;
  explicit Matrix2(double diagonal) : left_{diagonal, 0}, right_{0, diagonal} {}
  explicit Matrix2(const Covariance2& c) : left_{c.xx, c.xy}, right_{c.xy, c.yy} {}

  Matrix2(Vector2 left, Vector2 right) : left_{left.x, left.y}, right_{right.x, right.y} {}

  static Matrix2 Outer(Vector2 column, Vector2 row) {
    const Column lanes{column.x, column.y};
    return {lanes * row.x, lanes * row.y};
  }

  double operator()(int row, int column) const { return column == 0 ? left_[row] : right_[row]; }
  Covariance2 AsCovariance() const { return {left_[0], left_[1], right_[1]}; }

  friend Matrix2 operator+(Matrix2 a, Matrix2 b) {
    return {a.left_ + b.left_, a.right_ + b.right_};
  }
  friend Matrix2 operator-(Matrix2 a, Matrix2 b) {
    return {a.left_ - b.left_, a.right_ - b.right_};
  }
  friend Matrix2 operator*(double scale, Matrix2 a) { return {scale * a.left_, scale * a.right_}; }
  friend Matrix2 operator*(Matrix2 a, Matrix2 b) { return TimesTransposed(a, Transposed(b)); }
  friend Vector2 operator*(Matrix2 a, Vector2 v) {
    const Column product = a.left_ * v.x + a.right_ * v.y;
    return {product[0], product[1]};
  }
  friend Matrix2 Transposed(Matrix2 a) {
    return {Column{a.left_[0], a.right_[0]}, Column{a.left_[1], a.right_[1]}};
  }
  friend Matrix2 TimesTransposed(Matrix2 a, Matrix2 b) {
    return {a.left_ * b.left_[0] + a.right_ * b.right_[0],
            a.left_ * b.left_[1] + a.right_ * b.right_[1]};
  }
  // Takes out the asymmetry that rounding leaves.
  friend Matrix2 Symmetric(Matrix2 a) { return {a.left_, Column{a.left_[1], a.right_[1]}}; }

 private:
  using Column [[gnu::vector_size(16)]] = double;

  Matrix2(Column left, Column right) : left_(left), right_(right) {}

  Column left_{};
  Column right_{};
};

// A number is a 1 by 1 matrix.
inline double Transposed(double a) { return a; }
inline double TimesTransposed(double a, double b) { return a * b; }
inline double Symmetric(double a) { return a; }

}  // namespace radartrack
