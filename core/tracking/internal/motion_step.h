#pragma once

#include <array>
#include <cmath>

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
        if (settings.adapts && t > 0) {
          // With no velocity in the state, all of a target's speed is noise.
          noise[0] = t;
          index_scale = 2 / t;
        }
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
      index_scale = settings.motion.index_scale * fade;
    } else if (t == 0) {
      noise_scale = 0;
    }
  }

  // The manoeuvre noise of this step's tracking index. Kalata's filter expects its acceleration to
  // last, so an acceleration that fades is worth less to it.
  double IndexNoise(double noise_variance) const {
    return index_scale * std::sqrt(noise_variance * noise_scale);
  }

  double interval_s;
  double coast_s = 0;  // Position gained by a unit of velocity.
  double push_s2 = 0;  // Position gained by a unit of acceleration.
  double push_s = 0;   // Velocity gained by a unit of acceleration.
  double fade = 0;     // What is left of the acceleration.
  AxisVector noise{};  // What a unit of manoeuvre noise does to the state.
  double index_scale = 1;
  double noise_scale = 1;  // Multiplies the noise's variance.
};

}  // namespace radartrack
