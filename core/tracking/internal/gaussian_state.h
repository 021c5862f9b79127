#pragma once

#include <array>
#include <cstddef>

#include "radartrack/core/tracking/internal/motion_step.h"

namespace radartrack {

// Position, velocity and acceleration on each of `kAxes` axes, with their covariance. Element
// 3 * axis + order holds the derivative of that order.
template <int kAxes>
class GaussianState {
 public:
  static constexpr int kSize = 3 * kAxes;
  using Vector = std::array<double, kSize>;

  Vector mean{};

  double& covariance(int row, int column) { return triangle_[Offset(row, column)]; }
  double covariance(int row, int column) const { return triangle_[Offset(row, column)]; }

  AxisVector Axis(int axis) const {
    return {mean[3 * axis], mean[3 * axis + 1], mean[3 * axis + 2]};
  }

  // The covariance between two axes' positions after `step`, before its noise.
  double PositionCovariance(const MotionStep& step, int axis, int other) const {
    return step.Position({step.Position(Row(3 * axis, other)),
                          step.Position(Row(3 * axis + 1, other)),
                          step.Position(Row(3 * axis + 2, other))});
  }

  // Every axis takes the same step, so F P F' is worked out one pair of axes at a time.
  void Predict(const MotionStep& step, double noise_variance) {
#pragma GCC unroll 2
    for (int axis = 0; axis < kAxes; ++axis) {
      const AxisVector moved = step(Axis(axis));
      for (int order = 0; order < 3; ++order) mean[3 * axis + order] = moved[order];
#pragma GCC unroll 2
      for (int other = axis; other < kAxes; ++other) {
        const std::array rows{step(Row(3 * axis, other)), step(Row(3 * axis + 1, other)),
                              step(Row(3 * axis + 2, other))};
#pragma GCC unroll 3
        for (int j = 0; j < 3; ++j) {
          const AxisVector column = step({rows[0][j], rows[1][j], rows[2][j]});
#pragma GCC unroll 3
          for (int i = 0; i < 3; ++i) {
            if (axis != other) {
              covariance(3 * axis + i, 3 * other + j) = column[i];
            } else if (i <= j) {
              covariance(3 * axis + i, 3 * axis + j) =
                  column[i] + noise_variance * step.noise[i] * step.noise[j];
            }
          }
        }
      }
    }
  }

  // Adds `weights` times a scalar residual. The covariance is right for any weights, not only for
  // Kalman's (Joseph's form). `cross` is the state's covariance with the residual.
  void Correct(const Vector& weights, const Vector& cross, double residual,
               double residual_variance) {
    Vector rest;
#pragma GCC unroll 6
    for (int i = 0; i < kSize; ++i) {
      mean[i] += weights[i] * residual;
      rest[i] = cross[i] - residual_variance / 2 * weights[i];
    }
#pragma GCC unroll 6
    for (int i = 0; i < kSize; ++i) {
#pragma GCC unroll 6
      for (int j = i; j < kSize; ++j) {
        covariance(i, j) -= weights[i] * rest[j] + rest[i] * weights[j];
      }
    }
  }

  void serialize(auto& archive) { archive(mean, triangle_); }

 private:
  static constexpr std::size_t Offset(int row, int column) {
    return row <= column ? row * (2 * kSize - 1 - row) / 2 + column
                         : column * (2 * kSize - 1 - column) / 2 + row;
  }

  AxisVector Row(int row, int axis) const {
    return {covariance(row, 3 * axis), covariance(row, 3 * axis + 1),
            covariance(row, 3 * axis + 2)};
  }

  std::array<double, kSize*(kSize + 1) / 2> triangle_{};
};

}  // namespace radartrack
