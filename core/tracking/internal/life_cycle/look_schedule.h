#pragma once

#include <span>

#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// A frame may be late by this share of its period.
inline constexpr double kFrameJitter = 0.2;

// When a sensor's next plot of a track can come.
struct LookWindow {
  double opens_s = 0;
  double due_s = 0;
};

LookWindow NextLook(const Track& track, const Measurement& plot, const Sensor& sensor,
                    const Settings& settings);

struct LookOutcome {
  bool missed = false;
  bool covered = true;  // Some sensor can see where the track is.
};

// Counts the looks that are due by `now_s` as misses, and sets the next ones.
//
// A look counts only if its sensor covers the track. While another sensor is seeing the track, the
// look of one that has fallen silent, or that keeps missing it, does not count either. Nor
// does any radar's, while the target's own reports come on time.
LookOutcome TakeLooks(Track& track, double now_s, std::span<const Sensor> sensors,
                      const Settings& settings);

}  // namespace radartrack
