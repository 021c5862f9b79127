#pragma once

#include <cstddef>
#include <span>

#include "radartrack/core/tracking/internal/measurement.h"

namespace radartrack {

// The stretch of time that one step of the tracker settles: a sector of a rotating radar, or a
// frame of a staring one.
struct Slice {
  double begin_s = 0;
  double end_s = 0;
  // In time order. The first `settled` are the slice's own. The rest lie just beyond its end: they
  // compete for tracks, so that a track on the boundary waits for its own plot.
  std::span<const Measurement> plots;
  std::size_t settled = 0;
};

}  // namespace radartrack
