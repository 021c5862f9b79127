#pragma once

#include <span>

#include "radartrack/core/tracking/internal/association/match.h"
#include "radartrack/core/tracking/internal/evidence/rivals.h"
#include "radartrack/core/tracking/internal/filter/filter_batch.h"
#include "radartrack/core/tracking/internal/settings/scene_context.h"
#include "radartrack/core/tracking/internal/tracks/grouped_slice.h"
#include "radartrack/core/tracking/internal/tracks/network.h"

namespace radartrack {

// Gives each of a slice's plots to its track, or starts a track from it, in time order.
//
// The filters' corrections are worked out ahead, a batch at a time. One is thrown away and done
// again if, by its plot's turn, another sensor's plot has moved the track.
class Updater {
 public:
  // Leaves in each match the track that its plot did update.
  void UpdateAndStart(const GroupedSlice& slice, std::span<Match> matches, Network& network,
                      Rivals& rivals, SceneContext& scene);

 private:
  FilterBatch filters_;
  std::vector<Slot> expected_;  // The track that each plot will likely update, to fetch it ahead.
};

}  // namespace radartrack
