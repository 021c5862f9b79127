#pragma once

#include "radartrack/core/tracking/internal/grouping/sensor_plots.h"
#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/settings/scene_context.h"

namespace radartrack {

// Finds the velocity of a radar on a vehicle from the range rates of the scenery, after Kellner and
// others, "Instantaneous ego-motion estimation using Doppler radar" (2013).
//
// Traffic that keeps one speed fits a velocity too. So the fit must also cover more ground than
// traffic does, and more than what stands still before the sensor.
struct OwnVelocity {
  // Revises the sensor's `own_velocity_mps` by one frame's plots.
  void Observe(const SensorPlots& plots, Sensor& sensor, const SceneContext& scene);

  double log_odds = 0;     // That the sensor is moving.
  bool announced = false;  // A notice has said so.
};

}  // namespace radartrack
