#pragma once

#include "radartrack/core/tracking/internal/grouping/sensor_plots.h"
#include "radartrack/core/tracking/internal/settings/scene_context.h"

namespace radartrack {

// Finds out whether a sensor gives many plots for one object.
//
// Separate targets come in pairs at most: moored side by side, or passing. Plots of one object come
// in threes and more, or so close that no radar could have told them apart.
struct GroupingNeed {
  void Examine(SensorPlots& plots, Sensor& sensor, const SceneContext& scene);

  // Takes back most of the weight of a plot that has proved to be near no track. Clutter says
  // nothing of how targets show themselves.
  void DiscountClutter();
  // The log odds that the sensor needs grouping, from the plots that have been examined.
  double LogOdds() const;

  double latest_s = -kNever;
  // Fading counts.
  double plots_examined = 0;
  double in_threes = 0;
  double unresolved = 0;
};

}  // namespace radartrack
