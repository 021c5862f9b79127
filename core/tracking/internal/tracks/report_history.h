#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "radartrack/core/geometry/plane.h"

namespace radartrack {

// What a track keeps of the reports in which its target has named itself. A *fix* is a report with
// a position that the filter took.
struct ReportHistory {
  double heard_s = 0;  // The latest report, even one that only repeated a position.
  // How long after that the track coasts, and how long after it the track leaves the picture.
  float overdue_s = 0;
  float silent_s = 0;
  float interval_s = 0;  // The usual time between two reports. Zero, until there have been two.
  float pause_s = 0;     // The longest such time lately.

  std::uint32_t fixes = 0;
  double fix_s = 0;
  float fix_interval_s = 0;  // From the fix before that one.
  Vector2 fix_m;
  Vector2 velocity_mps;  // The filter's, just after that fix.
  // Hashes of the latest positions, the newest first, by which a copy of one is known.
  std::vector<std::uint32_t> positions;

  float timing_variance_s2 = 0;  // Of the error in a report's time.
  float scatter_m2 = 0;          // The variance of its positions, beyond their sensor's own noise.
  float aside_m = 0;             // By which the latest fix was to the right of the prediction.
  float lead_s = 0;              // By which the latest fix was ahead of it.
  std::optional<Vector2> reported_mps;  // The velocity that came with it.
  // Fading sums of the way that the target has come, and of what its reported velocities miss of
  // it.
  float way_m = 0;
  Vector2 unreported_m;
  bool trusts_velocity = true;
};

}  // namespace radartrack
