#pragma once

#include <cmath>

#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/tracking/internal/settings/settings.h"
#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// How hard one target is manoeuvring. It sets the track's manoeuvre noise, and so its index.
//
// A filter that lags leaves innovations that point the same way, update after update. Their running
// mean shows that long before any one of them is large: the noise rises quickly while the mean is
// too long, and falls slowly while it is not.
template <typename Real>
class ManoeuvreLevel {
 public:
  Real noise_variance() const { return noise_variance_; }
  // How far the latest innovation, of this squared length in sigmas, agreed with those before it.
  Real Persistence(Real distance_squared) const {
    return Dot(drift_, drift_) - (1 - Square(kDriftMemory)) * distance_squared;
  }
  void SetNoise(Real noise_mps2) { noise_variance_ = Square(noise_mps2); }

  // The sudden acceleration for which the gate leaves room.
  Real sudden_mps2(const TrackModel& model) const { return agility_ * model.sudden_mps2; }

  // `sigmas` is a plot's residual, and `manoeuvre_probability` the probability of a sudden
  // manoeuvre.
  void Adapt(Vector2Of<Real> sigmas, Real manoeuvre_probability, const TrackModel& model) {
    drift_ = kDriftMemory * drift_ + std::sqrt(1 - Square(kDriftMemory)) * sigmas;
    const Real excess = Dot(drift_, drift_) - kDriftThreshold;
    const Real rise = Min(kMaxRise, 1 + kRiseRate * Max(excess, 0.0));
    const Real fall = 1 - kFallRate * Min(excess, 0.0);
    const Real wanted = noise_variance_ * rise / fall +
                        kSuddenNoise * Square(manoeuvre_probability * sudden_mps2(model));
    noise_variance_ =
        Min(Max(wanted, Square(agility_ * model.quiet_noise_mps2)), Square(model.peak_noise_mps2));
  }

  // A range rate shows a lag sooner than a position does. `sigmas` is its residual.
  void AddRangeRateResidual(Vector2Of<Real> sigmas) { drift_ = drift_ + sigmas; }

  // A slow target cannot turn hard, so the class's accelerations shrink with speed.
  void SetSpeed(Real speed_mps, const TrackModel& model) {
    const double at_rest = model.rest_agility;
    agility_ = at_rest + (1 - at_rest) * Min(1.0, speed_mps / model.cruise_speed_mps);
  }

 private:
  friend struct Schema<ManoeuvreLevel>;

  // All are tuned.
  static constexpr double kDriftMemory = 0.6;
  // The drift's squared length is 2 on average in a matched filter.
  static constexpr double kDriftThreshold = 3.2;
  static constexpr double kRiseRate = 0.6;
  static constexpr double kFallRate = 0.12;
  static constexpr double kMaxRise = 16;
  // How much of a sudden acceleration's variance goes on as noise.
  static constexpr double kSuddenNoise = 0.17;

  Real noise_variance_{};
  Vector2Of<Real> drift_;  // The running mean of the innovations, in sigmas.
  Real agility_ = Uniform<Real>(1);
};

}  // namespace radartrack
