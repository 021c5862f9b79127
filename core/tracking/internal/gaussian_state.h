#pragma once

#include <array>

#include "radartrack/core/geometry/matrix2.h"
#include "radartrack/core/tracking/internal/motion_step.h"

namespace radartrack {

// Position, velocity and acceleration with their covariance, on one axis (double, double) or on two
// (Vector2, Matrix2). Every axis takes the same step, so the covariance is six blocks that the
// formulas treat like the six numbers of one axis.
template <typename Vector, typename Block>
struct GaussianState {
  // One block each for the position, the velocity and the acceleration.
  using Blocks = std::array<Block, 3>;

  Vector PositionAfter(const MotionStep& step) const {
    return position + step.coast_s * velocity + step.push_s2 * acceleration;
  }

  // Before the step's noise.
  Block PositionCovarianceAfter(const MotionStep& step) const {
    const double t = step.coast_s;
    const double c = step.push_s2;
    const Block mixed = t * pv + c * (pa + t * va);
    return pp + (t * t) * vv + (c * c) * aa + (mixed + Transposed(mixed));
  }

  void Predict(const MotionStep& step, double noise_variance) {
    const double t = step.coast_s;
    const double b = step.push_s;
    const double c = step.push_s2;
    position = PositionAfter(step);
    velocity = velocity + b * acceleration;
    acceleration = step.fade * acceleration;

    const Block new_p_with_a = pa + t * va + c * aa;
    const Block new_v_with_a = va + b * aa;
    const Block noise(noise_variance);
    const auto [np, nv, na] = step.noise;
    pp = Symmetric(PositionCovarianceAfter(step)) + (np * np) * noise;
    pv = pv + t * vv + c * Transposed(va) + b * new_p_with_a + (np * nv) * noise;
    pa = step.fade * new_p_with_a + (np * na) * noise;
    vv = Symmetric(vv + b * (Transposed(va) + new_v_with_a)) + (nv * nv) * noise;
    va = step.fade * new_v_with_a + (nv * na) * noise;
    aa = (step.fade * step.fade) * aa + (na * na) * noise;
  }

  Blocks CovarianceWithPosition() const { return {pp, Transposed(pv), Transposed(pa)}; }
  Blocks CovarianceWithVelocity() const { return {pv, vv, Transposed(va)}; }

  // Adds `weights` times a residual, whose covariance with the state is `cross`. The covariance
  // comes out right for any weights, not only for Kalman's (Joseph's form).
  void Correct(const Blocks& weights, const Blocks& cross, Vector residual,
               const Block& residual_variance) {
    position = position + weights[0] * residual;
    velocity = velocity + weights[1] * residual;
    acceleration = acceleration + weights[2] * residual;

    const Block half = 0.5 * residual_variance;
    const Blocks rest{cross[0] - TimesTransposed(weights[0], half),
                      cross[1] - TimesTransposed(weights[1], half),
                      cross[2] - TimesTransposed(weights[2], half)};
    const auto drop = [&](int i, int j) {
      const Block one_way = TimesTransposed(weights[i], rest[j]);
      return one_way + (i == j ? Transposed(one_way) : TimesTransposed(rest[i], weights[j]));
    };
    pp = pp - drop(0, 0);
    pv = pv - drop(0, 1);
    pa = pa - drop(0, 2);
    vv = vv - drop(1, 1);
    va = va - drop(1, 2);
    aa = aa - drop(2, 2);
  }

  void serialize(auto& archive) {
    archive(position, velocity, acceleration, pp, pv, pa, vv, va, aa);
  }

  Vector position{};
  Vector velocity{};
  Vector acceleration{};
  // The covariance of position with position, of position with velocity, and so on.
  Block pp{};
  Block pv{};
  Block pa{};
  Block vv{};
  Block va{};
  Block aa{};
};

}  // namespace radartrack
