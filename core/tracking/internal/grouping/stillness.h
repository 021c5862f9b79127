#pragma once

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/sensors/sensor.h"

// What a range rate says of whether its plot is from something that stands still.
namespace radartrack {

// Radars give range rates in steps of about this size.
inline constexpr double kStepMps = 0.08;
// A range rate within this many deviations of scenery's is that of something still.
inline constexpr double kStillSigmas = 2;

inline bool SuppressesScenery(const Sensor& sensor, const Settings& settings) {
  return settings.options.suppress_scenery && sensor.surroundings().has_scenery;
}

// Whether a good share of the sensor's plots are scenery. If not, it takes that out by itself.
inline bool SeesScenery(const Sensor& sensor) { return sensor.scenery_share > 0.05; }

// The share of a sensor's velocity on each axis by which it closes on the plot.
inline Vector2 Closing(const Measurement& plot) {
  const double range_m = Length({plot.ground_range_m, plot.height_m - plot.sensor_height_m});
  return plot.ground_range_m / std::max(range_m, 1e-3) * plot.line_of_sight;
}

// The variance of the range rate of scenery, if the sensor moves at `own_mps` besides what its
// poses say.
inline double SceneryVariance(const Measurement& plot, const Sensor& sensor, Vector2 own_mps) {
  // Furniture has no range rate at all, while some part of a person has, if only by breathing.
  constexpr double kFurnitureMps = 0.02;
  // On a sensor that moves, the steps of range rate show, and errors in angle add this share of its
  // speed.
  constexpr double kAngleError = 0.025;

  const double noise =
      sensor.surroundings().indoors ? Square(kFurnitureMps) : plot.range_rate_variance;
  const Vector2 velocity_mps = sensor.posed_velocity_mps() + own_mps;
  if (velocity_mps == Vector2{}) return noise;
  return std::max(noise, Square(kStepMps)) + Square(kAngleError) * Dot(velocity_mps, velocity_mps);
}

// The squared deviations by which the plot's range rate is off that of such scenery.
inline double OffScenery(const Measurement& plot, const Sensor& sensor, Vector2 own_mps) {
  const double closing_mps = own_mps == Vector2{} ? 0 : Dot(own_mps, Closing(plot));
  return Square(plot.range_rate_mps + closing_mps) / SceneryVariance(plot, sensor, own_mps);
}

// Whether the plot has the range rate of scenery.
inline bool IsStill(const Measurement& plot, const Sensor& sensor, Vector2 own_mps) {
  return plot.has_range_rate() && OffScenery(plot, sensor, own_mps) <= Square(kStillSigmas);
}
inline bool IsStill(const Measurement& plot, const Sensor& sensor) {
  return IsStill(plot, sensor, sensor.own_velocity_mps);
}

// Whether its range rate is no more than the first step from zero, into which scenery leaks.
inline bool IsInFirstStep(const Measurement& plot) {
  return plot.has_range_rate() && std::abs(plot.range_rate_mps) < 0.1;
}

// Whether it has the range rate of scenery but for unusual noise, or for such a leak.
inline bool MayBeScenery(const Measurement& plot, const Sensor& sensor) {
  const bool leaks = SeesScenery(sensor) && sensor.own_velocity_mps == Vector2{};
  return (leaks && IsInFirstStep(plot)) ||
         (plot.has_range_rate() &&
          OffScenery(plot, sensor, sensor.own_velocity_mps) <= Square(kUnusualSigmas));
}

}  // namespace radartrack
