#pragma once

#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// Whether the track is clearly as fast as `min_speed_mps`.
bool FastEnough(const Track& track, const Settings& settings);

// By its probability of existence, or by M-of-N.
bool StandsOutFromClutter(const Track& track, const Settings& settings);
// `covered` is whether any sensor can see where the track is.
TrackStatus StatusAfterMiss(const Track& track, double now_s, bool covered, const Sensor& sensor,
                            const Settings& settings);

// Until when the track may return by its address. Minus infinity if it has none to return by.
double RememberedUntilS(const Track& track, const Settings& settings);

}  // namespace radartrack
