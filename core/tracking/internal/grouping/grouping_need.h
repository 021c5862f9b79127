#pragma once

#include <optional>
#include <span>
#include "radartrack/core/tracking/internal/grouping/sensor_plots.h"
#include "radartrack/core/tracking/internal/settings/scene_context.h"

namespace radartrack {

// Finds out whether a sensor gives many plots for one object.
//
// Separate targets come in pairs at most: moored side by side, or passing. Plots of one object come
// in threes and more, or so close that no radar could have told them apart.
struct GroupingNeed {
  // It sets `in_company`, at the place of each plot in its slice, to whether another is close by.
  void Examine(SensorPlots& plots, Sensor& sensor, const SceneContext& scene,
               std::span<std::optional<bool>> in_company);
  // Counts a plot of a target that is under way. Those seldom keep close company for long.
  void CountMover(bool in_company);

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
  double movers = 0;
  double movers_in_company = 0;
};

}  // namespace radartrack
