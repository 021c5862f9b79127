#pragma once

#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/support/bounds.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// ADS-B states the accuracy of its fix, and leaves out that of its time: 0.3 s is 70 m of flight.
inline bool StatesItsNoise(const Measurement& plot, const Settings& settings) {
  return plot.source == PlotSource::kAdsB && plot.noise_from == NoiseFrom::kPlot &&
         settings.adapts && settings.options.learn_noise;
}

// Whether every track of the sensor has an Echo.
inline bool KeepsEchoes(const Sensor& sensor, const Settings& settings) {
  return sensor.learns_wander() || settings.options.min_speed_mps > 0;
}

// Whether a track that has just taken the plot needs an Echo. A track of ADS-B reports starts to
// measure their wander once one is plainly off.
inline bool FollowsEcho(const Track& track, const Measurement& plot, const Sensor& sensor,
                        const Settings& settings) {
  return KeepsEchoes(sensor, settings) ||
         (StatesItsNoise(plot, settings) &&
          (track.echo() != nullptr || track.distance_squared > Square(kPlainSigmas)));
}

// Notes how far its echo has wandered, and how surely it has moved.
[[gnu::noinline]] void FollowEcho(Track& track, const Measurement& plot,
                                  double manoeuvre_probability, const Sensor& sensor,
                                  const Settings& settings);

}  // namespace radartrack
