#pragma once

#include "radartrack/core/tracking/internal/models/class_weights.h"
namespace radartrack {

// How large a class of target is.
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
};

// What a class of target can do.
struct TargetClass {
  static const TargetClass& Of(Motion kind);

  double typical_speed_mps = 0;
  double max_speed_mps = 0;  // Few are faster.
  // Scales the speed that is expected of a new track, where few targets come near the top speed.
  double usual_speed_share = 0;
  // Below this speed a target's accelerations are taken to be smaller, down to `rest_agility`.
  double cruise_speed_mps = 0;
  double rest_agility = 0;
  double resting_share = 0;  // Of new targets.
  // How fast a lost target may stray from its course, if it is that fast itself.
  double stray_speed_mps = 0;

  // Manoeuvre noise is the change of acceleration in a second. A track's own starts at the initial
  // level, and stays between the other two.
  double quiet_noise_mps2 = 0;
  double peak_noise_mps2 = 0;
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

  ObjectShape shape;
};

// The log-likelihood that a target of each class has shown no more than this speed. Any target may
// be slow for a while, so slowness counts against a class by `most_for_slowness` at most, and by
// less if its targets are often at rest.
ClassWeights SpeedLogLikelihoods(double speed_mps, double most_for_slowness);

}  // namespace radartrack
