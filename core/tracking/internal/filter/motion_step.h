#pragma once

#include <array>

#include "radartrack/core/geometry/lanes.h"
#include "radartrack/core/tracking/internal/settings/settings.h"

namespace radartrack {

// Position, velocity and acceleration on one axis, or weights on them.
template <typename Real>
using AxisVector = std::array<Real, 3>;

// How one axis moves on over an interval.
//
// With a fixed index this is Kalata's model: the acceleration holds, and changes by the manoeuvre
// noise once an update. An adaptive track's acceleration fades instead, as in Singer's
// model, and its noise builds up with time, so that one class serves every scan period.
template <typename Real>
struct MotionStep {
  MotionStep(Real interval, const TrackModel& model) : interval_s(interval) {
    const Real t = interval_s;
    switch (model.filter) {
      case FilterKind::kAlpha:
        noise[0] = t * t / 2;
        if (model.adapts) {
          // With no velocity in the state, all of a target's speed is noise.
          noise[0] = t > 0 ? t : noise[0];
          index_scale = t > 0 ? 2 / t : 1;
        }
        return;
      case FilterKind::kAlphaBeta:
        coast_s = t;
        noise = {t * t / 2, t, Real{}};
        return;
      default:
        break;
    }
    coast_s = t;
    const Real x = t * (model.adapts ? model.fade_per_s : 0);
    fade = 1 / (1 + x + x * x / 2);  // Close to exp(-x).
    push_s = t * (1 + x / 2) * fade;
    push_s2 = t * t / 2 * (1 + x) * fade;
    noise = {push_s2, push_s, (1 + fade) / 2};
    if (model.adapts) {
      noise_scale = t;
      index_scale = model.index_scale * fade;
    } else {
      noise_scale = t == 0 ? t : 1;
    }
  }

  // The manoeuvre noise of this step's tracking index. Kalata's filter expects its acceleration to
  // last, so an acceleration that fades is worth less to it.
  Real IndexNoise(Real noise_variance) const {
    return index_scale * Sqrt(noise_variance * noise_scale);
  }

  Real interval_s;
  Real coast_s{};            // Position gained by a unit of velocity.
  Real push_s2{};            // Position gained by a unit of acceleration.
  Real push_s{};             // Velocity gained by a unit of acceleration.
  Real fade{};               // What is left of the acceleration.
  AxisVector<Real> noise{};  // What a unit of manoeuvre noise does to the state.
  Real index_scale = Uniform<Real>(1);
  Real noise_scale = Uniform<Real>(1);  // Multiplies the noise's variance.
};

}  // namespace radartrack
