#include "radartrack/core/tracking/internal/sensors/watched_traffic.h"

#include <utility>
#include "radartrack/core/tracking/internal/models/target_class.h"

namespace radartrack {
namespace {

// All are tuned. No one track counts against a class by more than the first, and all of them
// together are worth as many tracks as the second.
constexpr double kMostAgainstAClass = 8;
constexpr double kWorthOfTracks = 3;
constexpr double kTrackMemory = 30;
constexpr double kMostAgainstAirliners = 2.25;
// Another class takes over once it is the likelier by these log odds.
constexpr double kLogOddsToChange = 1;
// Against a track being of another class than the usual one, or than the one that is stated.
constexpr double kUnusualLogOdds = -2;
constexpr double kUnstatedLogOdds = -9;

bool Revise(WatchedTraffic& traffic, std::optional<Motion> stated) {
  ClassWeights weights = traffic.by_sensor;
  for (const Motion kind : kClasses) weights[kind] += kWorthOfTracks * traffic.by_tracks[kind];
  const bool stands = traffic.known && weights.Shortfall(traffic.kind) > -kLogOddsToChange;
  const Motion kind = stated.value_or(stands ? traffic.kind : weights.Likeliest());
  traffic.known = true;
  return std::exchange(traffic.kind, kind) != kind;
}

}  // namespace

bool WatchedTraffic::Take(const Impression& impression, std::optional<Motion> stated) {
  by_sensor = impression.Fit();
  // Until there are tracks, the speeds of the plots stand in for theirs.
  if (tracks == 0 && impression.speed_mps) {
    by_tracks = SpeedLogLikelihoods(*impression.speed_mps, 1);
    for (float& weight : by_tracks.values)
      weight = std::max<float>(-kMostAgainstAClass / 2, weight);
  }
  return Revise(*this, stated);
}

bool WatchedTraffic::Count(const ClassWeights& of_track, std::optional<Motion> stated) {
  tracks = std::min(tracks + 1, kTrackMemory);
  const Motion likeliest = of_track.Likeliest();
  for (const Motion any : kClasses) {
    // A sensor that watches fast targets sees slow ones too, far more often than the other way
    // round.
    const bool faster =
        TargetClass::Of(any).max_speed_mps > TargetClass::Of(likeliest).max_speed_mps;
    // An airliner in a tight turn looks agile, so it takes most of the tracks to show that they
    // are.
    const bool turning = any == Motion::kAir && likeliest == Motion::kAgile;
    const double most = turning  ? kMostAgainstAirliners
                        : faster ? kMostAgainstAClass / 2
                                 : kMostAgainstAClass;
    by_tracks[any] += (std::max(-most, of_track.Shortfall(any)) - by_tracks[any]) / (tracks + 4);
  }
  return Revise(*this, stated);
}

double WatchedTraffic::PriorLogOdds(Motion other, bool stated) const {
  if (other == kind) return 0;
  return (stated ? kUnstatedLogOdds : kUnusualLogOdds) +
         0.35 * std::min(0.0F, by_sensor[other] - by_sensor[kind]);
}

}  // namespace radartrack
