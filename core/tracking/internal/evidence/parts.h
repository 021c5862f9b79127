#pragma once

#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// Whether plots lie on one object or on two is judged from the tracks' clouds. Two objects leave a
// valley between them, or are too far apart for one. But a long object may have gaps of its own.

// The log odds that two tracks follow parts of one object. `sensor` gave their clouds.
double PartLogOdds(const Track& a, const Track& b, const Sensor& sensor, const Settings& settings);

// A line through a track's cloud, at `at_m` along the unit vector `axis`.
struct Cut {
  Vector2 axis;
  double at_m = 0;
  double log_odds = kNever;  // That its two sides are parts of one object.
};

// The cut that most likely parts two objects.
Cut LikeliestCut(const Track& track, const Sensor& sensor);

}  // namespace radartrack
