#pragma once

#include <cstdint>
#include "radartrack/core/tracking/internal/tracks/candidacy.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// What association decided about one plot.
struct Match {
  Slot slot = kNoSlot;  // The track that takes it.
  Fit fit;
  // Of the established tracks, the one that fits it best among those that were left without a plot.
  Slot runner_up = kNoSlot;
  float runner_up_likelihood_per_m2 = 0;
  float clutter_density_per_m2 = 0;
  std::uint8_t nearby_tracks = 0;  // How many tracks it is near: 0, 1, or 2 for more.
  // The plot and its track are near nothing but each other, and have yet to be gated. That is left
  // to the update, which has to compare them anyway.
  bool provisional = false;
  bool duplicate = false;  // It repeats another plot, and so starts no track.
  bool crowded = false;    // It is among more plots than are searched.
};

}  // namespace radartrack
