#pragma once

#include <cstdint>
#include <optional>

#include "radartrack/core/tracking/internal/settings/scene_context.h"
#include "radartrack/core/tracking/internal/tracks/network.h"

namespace radartrack {

// What has just happened to a track.
struct TrackEvent {
  double time_s = 0;
  TrackStatus status = TrackStatus::kTentative;
  const Measurement* plot = nullptr;
  ResetReason reset_reason = ResetReason::kNone;
  DeletionReason deletion_reason = DeletionReason::kNone;
  std::optional<std::uint64_t> merged_into;
};

// Sends the scene's output a TrackUpdate of `track`, moved on to the event's time.
void Report(const Track& track, const TrackEvent& event, const Network& network,
            SceneContext& scene);

// Tells the scene's lookout where each confirmed track is, when the zones or lines have changed.
void ShowToLookout(const Network& network, SceneContext& scene);

}  // namespace radartrack
