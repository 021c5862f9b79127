#pragma once

#include <cstdint>

#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {

// How a moving sensor's poses have behaved, and so how far the latest can be trusted.
struct PoseRecord {
  // Judges a pose that is `off_m` from where the last good one, `since_s` before, puts the sensor.
  // `noise_m` is that of the sensor's plots. Returns whether the pose's place is to be taken.
  bool Accept(double time_s, double since_s, double off_m, double speed_mps, double noise_m);
  // Whether a velocity that differs by so much from the last good pose's can be right.
  bool MayChangeBy(double change_mps, double since_s, double speed_mps) const;
  void NoteHeading(double time_s, double turned_deg);

  // The deviation of the heading, from a compass that lags by at least `lag_s`.
  double HeadingSigmaDeg(double time_s, double lag_s) const;
  // The deviation of the place, `since_s` after the last good pose.
  double PlaceSigmaM(double since_s, double speed_mps) const;

  std::uint32_t good = 0;     // Poses in the present run of them.
  double good_from_s = 0;     // When that run began.
  double usual_off_m = 0;     // A fading maximum of how far off they were.
  bool wild = false;          // The latest pose was set aside.
  double turned_s = -kNever;  // When the heading last changed.
  double refresh_s = 0;       // For how long before that it had not.
  double turn_deg_per_s = 0;
};

}  // namespace radartrack
