#include "radartrack/core/tracking/internal/pairing.h"

namespace radartrack {
namespace {

// A new track in clutter is so doubtful that its odds never favour it. It is judged on the ratio of
// likelihoods alone.
constexpr double kMinTentativeRatio = 0.5;
constexpr double kMinOdds = 0.5;
// A lost track's gate is wide. Where strays are common it returns only through a new track.
constexpr double kMinReturnOdds = 8;
// Odds beyond this, either way, might not fit a float.
constexpr double kLongestOdds = 1e30;

bool Eligible(const Track& track, double ratio, double odds) {
  switch (track.status) {
    case TrackStatus::kTentative:
      return ratio >= kMinTentativeRatio;
    case TrackStatus::kLost:
      return odds >= kMinReturnOdds;
    default:
      return odds >= kMinOdds;
  }
}

}  // namespace

void Weigh(Pairing& pairing, const Track& track, double stray_density_per_m2, const Sensor& sensor,
           const Settings& settings) {
  const Existence existence = track.existence.Aged(EndingProbability(sensor, settings));
  const double ratio = pairing.fit.likelihood_per_m2 / stray_density_per_m2;
  const double odds = existence.Odds(sensor.detection_probability(), ratio);
  if (Eligible(track, ratio, odds)) pairing.odds = Min(Max(odds, 1 / kLongestOdds), kLongestOdds);
  if (track.established()) {
    pairing.claim_per_m2 = existence.probability() * pairing.fit.likelihood_per_m2;
  }
}

}  // namespace radartrack
