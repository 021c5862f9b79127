#pragma once

#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

// How large a kind of target is.
struct ObjectShape {
  // Whether it is often larger than a radar's resolution, so that its echo wanders or breaks up.
  bool extended = false;
  double length_m = 0;  // At most.
  double width_m = 0;
  // Plots of one object lie within this of a neighbour, but for their noise. Along its course, a
  // long one may have the larger gap.
  double link_m = 0;
  double longest_gap_m = 0;
  // An empty stretch this long, among plots that are dense enough to show it, parts two objects.
  double valley_m = 0;
  double limb_speed_mps = 0;  // The spread of its parts' range rates.
  // Two sensors may see different parts of it, such as its antenna and its middle: this far apart.
  double parallax_m = 0;
  // Whether it is usually among walls and furniture, which give echoes and mirror it.
  bool indoors = false;
};

// What a kind of target can do, and what a radar that watches it is usually like.
struct MotionPreset {
  double max_speed_mps = 0;
  // Below this speed a target's accelerations are taken to be smaller.
  double cruise_speed_mps = 0;
  double resting_share = 0;  // Of new targets.
  // Manoeuvre noise is the change of acceleration in a second. A track's own stays between these.
  double quiet_noise_mps2 = 0;
  double peak_noise_mps2 = 0;
  // Where a new track's noise starts.
  double initial_noise_mps2 = 0;
  // The share of a track's noise that its tracking index is made from.
  double index_scale = 0;
  // How long the filter goes on believing an acceleration that no plot renews.
  double manoeuvre_time_s = 0;
  // A sudden acceleration, for which the gate leaves room, and the mean time between two.
  double sudden_mps2 = 0;
  double sudden_interval_s = 0;
  double vertical_noise_mps2 = 0;
  double climb_rate_mps = 0;
  // How long a target stays, on average.
  double lifetime_s = 0;
  double max_lost_s = 0;
  double reorder_window_s = 0;

  double sigma_range_m = 0;
  double sigma_azimuth_deg = 0;
  double sigma_altitude_m = 0;
  double sigma_range_rate_mps = 0;

  double detection_probability = 0.9;
  // Scales the speed that is expected of a new track, where few targets come near the top speed.
  double usual_speed_share = 1;
  double rest_speed_share = 0.02;  // Of the top speed: how fast a target at rest may creep.
  // The share of the accelerations above that a target at rest has.
  double rest_agility = 0.05;
  // How fast a lost target may stray from its course, if it is that fast itself.
  double stray_speed_mps = 0;
  double reflector_range_m = 2500;  // How far from a radar the walls that mirror targets are.
  ObjectShape shape;
};

MotionPreset PresetFor(Motion motion);
// The slow targets keep their own manner, and there is room for an aircraft's speed and turns.
MotionPreset WithAircraft(MotionPreset slow);

}  // namespace radartrack
