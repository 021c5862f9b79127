#include "radartrack/core/tracking/internal/manoeuvre_level.h"

#include <algorithm>
#include <cmath>

namespace radartrack {
namespace {

constexpr double kDriftMemory = 0.6;
// The drift's squared length is 2 on average in a matched filter.
constexpr double kDriftThreshold = 3.2;
constexpr double kRiseRate = 0.6;
constexpr double kFallRate = 0.12;
constexpr double kMaxRise = 16;
// How much of a sudden acceleration's variance goes on as noise.
constexpr double kSurpriseNoise = 0.17;
constexpr double kRangeRateWeight = 1;
constexpr double kRestAgility = 0.05;

}  // namespace

void ManoeuvreLevel::Adapt(const Innovation& innovation, Vector2 line_of_sight,
                           const Settings& settings) {
  const auto in_sigmas = [&](Vector2 axis, float variance_m2) {
    return (Dot(axis, innovation.residual_m) * (1 / std::sqrt(variance_m2))) * axis;
  };
  drift_ = kDriftMemory * drift_ +
           std::sqrt(1 - Square(kDriftMemory)) *
               (in_sigmas(line_of_sight, innovation.along_variance_m2) +
                in_sigmas(Clockwise(line_of_sight), innovation.across_variance_m2));

  const double excess = Dot(drift_, drift_) - kDriftThreshold;
  const double rise = std::min(kMaxRise, 1 + kRiseRate * std::max(excess, 0.0));
  const double fall = 1 - kFallRate * std::min(excess, 0.0);
  const double wanted = noise_variance_ * rise / fall +
                        kSurpriseNoise * Square(innovation.surprise * surprise_mps2(settings));
  noise_variance_ = std::min(std::max(wanted, Square(agility_ * settings.motion.quiet_noise_mps2)),
                             Square(settings.motion.peak_noise_mps2));
}

void ManoeuvreLevel::Nudge(Vector2 sigmas) { drift_ = drift_ + kRangeRateWeight * sigmas; }

void ManoeuvreLevel::SetSpeed(double speed_mps, const Settings& settings) {
  agility_ = kRestAgility +
             (1 - kRestAgility) * std::min(1.0, speed_mps / settings.motion.cruise_speed_mps);
}

}  // namespace radartrack
