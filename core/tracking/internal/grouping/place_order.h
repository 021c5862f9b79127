#pragma once

#include <cstdint>
#include <vector>

#include "radartrack/core/tracking/internal/time/slice.h"

namespace radartrack {

// Orders a large frame from west to east. In the order in which a sensor sends them, an object's
// plots lie all over the frame's memory, and each stage that visits them would wait for it.
class PlaceOrder {
 public:
  // A frame of fewer plots stays in the processor's cache as it is.
  static constexpr std::size_t kLeastPlots = 20'000;

  // A copy of the slice in that order, if it is one large frame of one sensor, and otherwise the
  // slice itself. The copy is valid until the next call.
  Slice Of(const Slice& slice);

 private:
  std::vector<std::uint32_t> strips_;  // Of each plot.
  std::vector<std::uint32_t> places_;  // For each strip, where its next plot goes.
  std::vector<Measurement> plots_;
};

}  // namespace radartrack
