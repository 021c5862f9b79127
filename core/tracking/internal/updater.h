#pragma once

#include <span>

#include "radartrack/core/tracking/internal/filter_batch.h"
#include "radartrack/core/tracking/internal/match.h"
#include "radartrack/core/tracking/internal/picture_state.h"
#include "radartrack/core/tracking/internal/scene_state.h"
#include "radartrack/core/tracking/internal/slice.h"

namespace radartrack {

// Gives each of a slice's plots to its track, or starts a track from it, in time order.
//
// The filters' corrections are worked out ahead, a batch at a time. One is thrown away and done
// again if, by its plot's turn, another sensor's plot has moved the track.
class Updater {
 public:
  void UpdateAndStart(const Slice& slice, std::span<const Match> matches, PictureState& picture,
                      SceneState& scene);

 private:
  FilterBatch filters_;
};

}  // namespace radartrack
