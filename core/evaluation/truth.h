#pragma once

#include <cstdint>

#include "radartrack/core/geometry/coordinates.h"

namespace radartrack {

// Where one target really is at one time, in the scene's frame.
struct TruthState {
  double time_s = 0;
  std::uint64_t target = 0;
  Vector3 position_m;
  Vector3 velocity_mps;

  bool operator==(const TruthState&) const = default;
};

}  // namespace radartrack
