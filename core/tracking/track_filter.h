#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "radartrack/core/tracking/track_update.h"

namespace radartrack {

// A rectangle in a track's frame, edges included.
struct Region {
  Vector2 min_m;
  Vector2 max_m;

  bool operator==(const Region&) const = default;
};

// Which tracks are wanted: those that meet every condition given.
struct TrackFilter {
  bool include_tentative = false;
  std::optional<Region> region;
  std::vector<TrackStatus> statuses;
  std::vector<std::uint64_t> track_ids;
  Labels labels;  // The track has each of these. An empty value stands for any.

  bool operator==(const TrackFilter&) const = default;
};

}  // namespace radartrack
