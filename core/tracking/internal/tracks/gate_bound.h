#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "radartrack/core/tracking/internal/support/schema.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// Just enough of a track to bound where its next plot can be.
class GateBound {
 public:
  GateBound() = default;
  // Before `opens_s`, the beam of `sensor`, which gave the latest plot, cannot have come round.
  GateBound(const Track& track, std::uint32_t sensor, double opens_s, const Settings& settings);

  // Makes room for a second plot of a target that is this fast.
  void AllowSpeed(float speed_mps) {
    sigma_mps_ = std::max(sigma_mps_, speed_mps / float{kGateSigmas});
    top_speed_mps_ = std::max(top_speed_mps_, speed_mps);
  }

  bool Closed(std::uint32_t sensor, double time_s) const {
    return time_s < (sensor == sensor_ ? opens_s_ : time_s_);
  }
  double opens_s() const { return opens_s_; }
  bool has_height() const { return has_height_; }
  float height_m() const { return height_m_; }
  // The most by which a plot's height can differ from that and still be believed.
  float HeightSlackAt(double time_s) const {
    constexpr float kNoiseM = 200;
    constexpr float kSteepestClimbMps = 50;
    return kNoiseM + kSteepestClimbMps * static_cast<float>(time_s - time_s_);
  }
  Vector2 PositionAt(double time_s) const {
    return position_m_ + (time_s - time_s_) * Vector2{vx_mps_, vy_mps_};
  }
  double speed_bound_mps() const { return std::abs(vx_mps_) + std::abs(vy_mps_); }

  // A radius around PositionAt that holds the gate of a plot with this variance.
  float RadiusAt(double time_s, float plot_variance_m2, const Settings& settings) const {
    const float gate = *settings.options.gate_sigmas;
    const float t = time_s - time_s_;
    const float push_s2 = t * std::min<float>(t / 2, settings.Of(kind_).longest_push_s);
    const float sigma_m = sigma_m_ + t * sigma_mps_ + push_s2 * sigma_mps2_;
    const float sudden_m2 = (noise_variance_ * (t + 1) + sudden_variance_) * (push_s2 * push_s2);
    const float noise_m2 = float{kWidestNoise} * plot_variance_m2;
    return std::min(gate * std::sqrt(sigma_m * sigma_m + (sudden_m2 + noise_m2)),
                    top_speed_mps_ * t + gate * std::sqrt(sigma_m_ * sigma_m_ + noise_m2));
  }

 private:
  friend struct Schema<GateBound>;
  friend struct Schema<class TrackTable>;

  double opens_s_ = 0;
  double time_s_ = 0;
  Vector2 position_m_;
  float vx_mps_ = 0;
  float vy_mps_ = 0;
  // Upper bounds, in any direction.
  float sigma_m_ = 0;
  float sigma_mps_ = 0;
  float sigma_mps2_ = 0;
  float sudden_variance_ = 0;  // Of the acceleration.
  float noise_variance_ = 0;
  float top_speed_mps_ = 0;  // Of the target, relative to the prediction.
  float height_m_ = 0;
  std::uint16_t sensor_ = 0;
  bool has_height_ = false;
  Motion kind_ = Motion::kAir;
};

}  // namespace radartrack
