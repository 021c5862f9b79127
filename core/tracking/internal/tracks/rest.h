#pragma once

#include <algorithm>

#include "radartrack/core/geometry/plane.h"

namespace radartrack {

// How a target among scenery has moved and stopped.
//
// A radar that takes out what stands still loses a person who does. So a slow track whose plots end
// is held where it is, on credit that it has earned while it was seen and that faint plots renew.
struct Rest {
  // Gives two tracks of one target the longer record of the two.
  static void Share(Rest& a, Rest& b) {
    a.credit = b.credit = std::max(a.credit, b.credit);
    a.moved_s = b.moved_s = std::max(a.moved_s, b.moved_s);
  }
  // Whether it has moved for so long that plots at rest on its box may be its own.
  bool may_stop() const { return moved_s >= 1; }

  Vector2 first_m;  // Where the track began.
  // These three are means over its latest plots. The share is of those with scenery's range rate.
  Vector2 velocity_mps;
  float range_rate_mps = 0;
  float still_share = 0;
  // For how long it has been seen to move, and whether it has gone beyond its own reach. A track
  // from a checkpoint that lacks these is given the benefit of the doubt.
  float moved_s = 1;
  bool has_walked = true;

  float credit = 0;    // The share of `max_still_s` for which it may yet be held.
  bool held = false;   // Its filter is held, and stands at the time of its latest look.
  bool dozes = false;  // It has been held, and has given only faint plots since.
  double seen_s = 0;   // While it is held: the time of its latest plot.
};

}  // namespace radartrack
