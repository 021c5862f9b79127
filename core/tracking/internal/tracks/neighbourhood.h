#pragma once

#include <span>
#include <vector>

#include "radartrack/core/association/point_grid.h"
#include "radartrack/core/tracking/internal/tracks/network.h"

namespace radartrack {

// Finds the tracks around a point during one slice. The first few searches scan the table. When
// there are many, as at a cold start, the tracks are put in a grid instead.
class Neighbourhood {
 public:
  void BeginSlice() { searches_ = 0; }

  // The tracks that are being seen within `radius_m` of the point, and some just beyond. The span
  // is valid until the next call.
  std::span<const Slot> Around(Vector2 point_m, double radius_m, const Network& network,
                               const Settings& settings);

 private:
  std::size_t searches_ = 0;
  PointGrid grid_;
  std::vector<Slot> slots_;  // In the grid.
  std::vector<Vector2> positions_m_;
  std::vector<Slot> found_;
};

}  // namespace radartrack
