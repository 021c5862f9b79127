#pragma once

#include "radartrack/core/tracking/plot.h"
#include "radartrack/core/tracking/scene_config.h"

// How a sensor's own axes lie in the scene: turned by its heading, and tilted down.
namespace radartrack {

inline bool HasOwnAxes(const SensorConfig& sensor) {
  return sensor.axes != Axes::kEastNorth || sensor.tilt_deg != 0;
}

// The point as east of, north of and above a sensor that has its own axes.
CartesianPosition Levelled(CartesianPosition point, const SensorConfig& sensor, double heading_deg);

// The same position as a level sensor would give it. Without an elevation, a tilt changes nothing.
PolarPosition Levelled(PolarPosition polar, const SensorConfig& sensor);

}  // namespace radartrack
