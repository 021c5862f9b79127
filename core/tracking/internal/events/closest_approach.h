#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "radartrack/core/association/point_grid.h"
#include "radartrack/core/tracking/internal/events/watched_track.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

// How near two tracks come between now and the end of the limits' time, if both hold their course
// and speed. The distance counts height if both tracks have one.
struct ClosestApproach {
  ClosestApproach(const WatchedTrack& first, const WatchedTrack& second, double now_s,
                  const ApproachLimits& limits);

  double time_s;
  double distance_m;
  bool surely_within;
  bool surely_beyond;
};

// Finds the pairs of tracks that may come within the limits, without trying every pair.
class NearPairs {
 public:
  using Pair = std::pair<const WatchedTrack*, const WatchedTrack*>;  // The lower id is first.

  // A pair may come more than once. The result is valid until the next call.
  std::span<const Pair> Find(std::span<const WatchedTrack* const> tracks, double now_s,
                             const ApproachLimits& limits);
  // Whether some track had more neighbours than were looked at.
  bool crowded() const { return crowded_; }

 private:
  struct Course {
    Vector2 position_m;  // Now.
    Vector2 velocity_mps;
    double speed_mps;
  };

  int CountSteps(const ApproachLimits& limits) const;

  std::vector<Course> courses_;
  std::vector<Vector2> places_m_;
  PointGrid grid_;
  std::vector<Pair> pairs_;
  bool crowded_ = false;
};

}  // namespace radartrack
