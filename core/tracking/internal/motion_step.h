#pragma once

#include <array>

#include "radartrack/core/tracking/internal/settings.h"

namespace radartrack {

// Position, velocity and acceleration on one axis, or weights on them.
using AxisVector = std::array<double, 3>;

// How one axis moves on over an interval.
//
// With a fixed index this is Kalata's model: the acceleration holds, and changes by the manoeuvre
// noise once an update. An adaptive track's acceleration fades instead, since manoeuvres end, and
// its noise builds up with time, so that one preset serves every scan period.
struct MotionStep {
  MotionStep(double interval, const Settings& settings) : interval_s(interval) {
    const double t = interval_s;
    switch (settings.options.filter) {
      case FilterKind::kAlpha:
        noise = {t * t / 2, 0, 0};
        return;
      case FilterKind::kAlphaBeta:
        coast_s = t;
        noise = {t * t / 2, t, 0};
        return;
      default:
        break;
    }
    coast_s = t;
    const double x = settings.adapts ? t * settings.fade_per_s : 0;
    fade = 1 / (1 + x + x * x / 2);  // Close to exp(-x).
    push_s = t * (1 + x / 2) * fade;
    push_s2 = t * t / 2 * (1 + x) * fade;
    noise = {push_s2, push_s, settings.adapts ? (1 + fade) / 2 : 1};
    if (settings.adapts) {
      noise_scale = t;
    } else if (t == 0) {
      noise_scale = 0;
    }
  }

  AxisVector operator()(const AxisVector& state) const {
    return {Position(state), state[1] + push_s * state[2], fade * state[2]};
  }
  double Position(const AxisVector& state) const {
    return state[0] + coast_s * state[1] + push_s2 * state[2];
  }

  double interval_s;
  double coast_s = 0;      // Position gained by a unit of velocity.
  double push_s2 = 0;      // Position gained by a unit of acceleration.
  double push_s = 0;       // Velocity gained by a unit of acceleration.
  double fade = 0;         // What is left of the acceleration.
  AxisVector noise{};      // What a unit of manoeuvre noise does to the state.
  double noise_scale = 1;  // Multiplies the noise's variance.
};

}  // namespace radartrack
