#pragma once

#include "radartrack/core/tracking/scene_config.h"
namespace radartrack {

// What is around a sensor that watches some class of target.
struct Surroundings {
  static Surroundings Of(Motion kind);

  bool indoors = false;  // Among walls and furniture, which give echoes and mirror a target.
  // Whether its targets move among things that stand still, and may stop among them.
  bool has_scenery = false;
  double reflector_range_m = 0;  // How far from a radar the walls that mirror targets are.
  double lifetime_s = 0;         // How long a target stays in view, on average.
  double max_lost_s = 0;         // How long it may be out of sight, and come back.
};

// What a sensor that watches some class of target is usually like.
struct SensorModel {
  static SensorModel Of(Motion kind);

  double reach_m = 0;
  double period_s = 0;
  double period_spread = 0;  // The deviation of the period's logarithm.
  double reorder_window_s = 0;
  double sigma_range_m = 0;
  double sigma_azimuth_deg = 0;
  double sigma_position_m = 0;
  double sigma_altitude_m = 0;
  double sigma_range_rate_mps = 0;
  double detection_probability = 0;
};

}  // namespace radartrack
