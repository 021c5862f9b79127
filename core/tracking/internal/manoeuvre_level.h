#pragma once

#include "radartrack/core/tracking/internal/innovation.h"
#include "radartrack/core/tracking/internal/settings.h"

namespace radartrack {

// How hard one target is manoeuvring. It sets the track's manoeuvre noise, and so its index.
//
// A filter that lags leaves innovations that point the same way, update after update. Their running
// mean shows that long before any one of them is large: the noise rises quickly while the mean is
// too long, and falls slowly while it is not.
class ManoeuvreLevel {
 public:
  ManoeuvreLevel() = default;
  explicit ManoeuvreLevel(double noise_mps2) : noise_variance_(Square(noise_mps2)) {}

  double noise_variance() const { return noise_variance_; }
  // The sudden acceleration for which the gate leaves room.
  double surprise_mps2(const Settings& settings) const {
    return agility_ * settings.motion.surprise_mps2;
  }

  void Adapt(const Innovation& innovation, Vector2 line_of_sight, const Settings& settings);
  // A range rate shows a lag sooner than a position does. `sigmas` is its residual.
  void Nudge(Vector2 sigmas);
  // A slow target cannot turn hard, so the preset's accelerations shrink with speed.
  void SetSpeed(double speed_mps, const Settings& settings);

  void serialize(auto& archive) { archive(noise_variance_, drift_, agility_); }

 private:
  double noise_variance_ = 0;
  Vector2 drift_;  // The running mean of the innovations, in sigmas.
  double agility_ = 1;
};

}  // namespace radartrack
