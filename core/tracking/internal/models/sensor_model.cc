#include "radartrack/core/tracking/internal/models/sensor_model.h"
#include "radartrack/core/tracking/internal/models/class_weights.h"

namespace radartrack {

Surroundings Surroundings::Of(Motion kind) {
  const ClassColumn of{kind};  // Air, agile, sea, ground, road, drone and people.
  return {.indoors = kind == Motion::kPeople,
          .has_scenery = kind == Motion::kPeople || kind == Motion::kRoad,
          .reflector_range_m = of({2500, 2500, 2500, 2500, 2500, 2500, 15}),
          .lifetime_s = of({700, 300, 3000, 200, 20, 60, 60}),
          .max_lost_s = of({28, 30, 90, 5, 2, 8, 30})};
}

SensorModel SensorModel::Of(Motion kind) {
  const ClassColumn of{kind};
  const double sigma_m = of({40, 25, 8, 4, 0.3, 2, 0.1});
  return {.reach_m = of({80e3, 60e3, 4000, 2000, 100, 1200, 7}),
          .period_s = of({4, 1.5, 2.5, 1, 0.08, 0.5, 0.08}),
          .period_spread = of({1, 1, 0.45, 0.2, 0.9, 1.3, 0.9}),
          .reorder_window_s = of({1, 1, 1, 0.5, 0.1, 0.1, 0.1}),
          .sigma_range_m = sigma_m,
          .sigma_azimuth_deg = of({0.08, 0.1, 0.3, 0.2, 0.7, 0.7, 2}),
          .sigma_position_m = sigma_m,
          .sigma_altitude_m = of({15, 15, 3, 8, 0.5, 3, 0.5}),
          .sigma_range_rate_mps = of({2, 2, 0.5, 0.5, 0.2, 0.3, 0.5}),
          .detection_probability = of({0.9, 0.9, 0.6, 0.9, 0.9, 0.9, 0.9})};
}

}  // namespace radartrack
