#include "radartrack/core/tracking/internal/association/hypothesis.h"

namespace radartrack {
namespace {

// A track takes a plot at these odds. A new track in clutter is so doubtful that its odds never
// favour it, so it is judged on the ratio of likelihoods alone. Both thresholds are tuned.
constexpr double kMinOdds = 0.5;
// A lost track's gate is wide. In clutter it returns only through a new track.
constexpr double kMinReturnOdds = 8;
// A target at rest gives a plot on about this share of the looks.
constexpr double kDetectionAtRest = 0.1;
// Odds beyond this, either way, might not fit a float.
constexpr double kLongestOdds = 1e30;

bool Eligible(const Track& track, double ratio, double odds) {
  switch (track.status) {
    case TrackStatus::kTentative:
      return ratio >= kMinOdds;
    case TrackStatus::kLost:
      return odds >= kMinReturnOdds;
    default:
      return odds >= kMinOdds;
  }
}

}  // namespace

void Score(Hypothesis& hypothesis, const Track& track, double clutter_density_per_m2,
           const Sensor& sensor) {
  const Existence existence = track.existence.Aged(EndingProbability(sensor));
  const double ratio = hypothesis.fit.likelihood_per_m2 / clutter_density_per_m2;
  const double odds =
      existence.Odds(track.AtRest() ? kDetectionAtRest : sensor.detection_probability(), ratio);
  if (Eligible(track, hypothesis.fit.outruns ? ratio / kOutrunningShare : ratio, odds))
    hypothesis.odds = Min(Max(odds, 1 / kLongestOdds), kLongestOdds);
  if (track.established()) {
    hypothesis.weighted_likelihood_per_m2 =
        existence.probability() * hypothesis.fit.likelihood_per_m2;
  }
}

}  // namespace radartrack
