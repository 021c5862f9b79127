#include "radartrack/core/tracking/internal/life_cycle/track_logic.h"
#include <algorithm>
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// Probabilities that the track has a visible target. Tuned.
constexpr double kConfirmAbove = 0.8;
constexpr double kLoseBelow = 0.4;
constexpr double kDropBelow = 0.0003;

bool CountsLooks(const Settings& settings) {
  return settings.options.confirmation == Confirmation::kMOfN;
}

bool FailedToConfirm(const Track& track, const Settings& settings) {
  const TrackerOptions& options = settings.options;
  if (!CountsLooks(settings)) return track.existence.visible() < kDropBelow;
  if (track.hits >= options.confirm_hits) return track.misses >= options.lose_misses;
  return track.looks_taken - track.hits > options.confirm_looks - options.confirm_hits;
}

}  // namespace

// Noise alone gives a young track of a still target some speed.
bool FastEnough(const Track& track, const Settings& settings) {
  const double min_speed_mps = settings.options.min_speed_mps;
  const Vector2 velocity_mps = track.horizontal.velocity;
  return min_speed_mps == 0 ||
         (Length(velocity_mps) >= min_speed_mps &&
          track.horizontal.vv.MahalanobisSquared(velocity_mps) >= Square(kPlainSigmas));
}

bool StandsOutFromClutter(const Track& track, const Settings& settings) {
  return CountsLooks(settings) ? track.hits >= settings.options.confirm_hits
                               : track.existence.visible() >= kConfirmAbove;
}

double RememberedUntilS(const Track& track, const Settings& settings) {
  const TrackerOptions& options = settings.options;
  const ReportHistory* history = track.reports();
  if (history == nullptr &&
      !(track.established() && track.identity.established() && options.limit_returns))
    return -kNever;
  const double seen_s = track.horizontal.time_s;
  if (options.max_lost_s && !options.max_silent_s) return seen_s + *options.max_lost_s;
  const double left_s =
      history != nullptr ? std::max(seen_s, history->heard_s + history->silent_s) : seen_s;
  return left_s + options.max_silent_s.value_or(kDefaultMaxSilentS);
}

TrackStatus StatusAfterMiss(const Track& track, double now_s, bool covered, const Sensor& sensor,
                            const Settings& settings) {
  if (track.looks.empty()) return TrackStatus::kDeleted;
  if (track.Reporting(now_s) && track.status != TrackStatus::kLost)
    return track.established() ? TrackStatus::kCoasting : TrackStatus::kTentative;
  // Unless the time is stated, an address makes a return as safe as an aircraft's, and a slow radar
  // is given five looks.
  const bool stated = settings.options.max_lost_s.has_value();
  const bool addressed = !stated && track.identity.codes().address != Codes::kNone;
  const double kept_s = std::max(sensor.surroundings().max_lost_s,
                                 addressed ? Surroundings::Of(Motion::kAir).max_lost_s : 0);
  const bool expired = now_s - (stated ? track.seen_s() : track.horizontal.time_s) > kept_s &&
                       (stated || track.misses >= 5 || !covered);
  if (!track.established()) {
    return !covered || FailedToConfirm(track, settings) ? TrackStatus::kDeleted
                                                        : TrackStatus::kTentative;
  }
  const bool doubtful = CountsLooks(settings) ? track.misses >= settings.options.lose_misses
                                              : track.existence.visible() < kLoseBelow;
  if (track.status != TrackStatus::kLost && covered && !doubtful) return TrackStatus::kCoasting;
  return expired ? TrackStatus::kDeleted : TrackStatus::kLost;
}

}  // namespace radartrack
