#pragma once

#include <optional>

#include "radartrack/core/tracking/internal/models/class_weights.h"
#include "radartrack/core/tracking/internal/sensors/impression.h"

namespace radartrack {

// Which class of target a sensor mostly watches. It follows from the impression that its plots
// give and from its proven tracks, and is the prior for its new tracks.
struct WatchedTraffic {
  // Each of these two returns whether `kind` has changed. A `stated` one never does.
  bool Take(const Impression& impression, std::optional<Motion> stated);
  // Counts one proven track, by the log-likelihoods of its own motion and size.
  bool Count(const ClassWeights& of_track, std::optional<Motion> stated);

  // The log odds that one of its tracks is of another class than `kind`.
  double PriorLogOdds(Motion other, bool stated) const;

  Motion kind = Motion::kAir;
  bool known = false;  // Else `kind` is no more than a placeholder.
  ClassWeights by_sensor;
  ClassWeights by_tracks;  // A fading mean.
  double tracks = 0;
};

}  // namespace radartrack
