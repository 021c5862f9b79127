#pragma once

#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/support/bounds.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// Whether every track of the sensor has an Echo.
inline bool KeepsEchoes(const Sensor& sensor, const Settings& settings) {
  return (sensor.learns_wander() && sensor.scan.scans) || settings.options.min_speed_mps > 0;
}

// Notes how far its echo has wandered, and how surely it has moved.
[[gnu::noinline]] void FollowEcho(Track& track, const Measurement& plot,
                                  double manoeuvre_probability, const Sensor& sensor,
                                  const Settings& settings);

}  // namespace radartrack
