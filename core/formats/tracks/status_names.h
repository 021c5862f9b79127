#pragma once

#include <optional>
#include <string_view>

#include "radartrack/core/tracking/track_update.h"

namespace radartrack {

// What ParseTrackStatus knows, for a message.
inline constexpr std::string_view kTrackStatusChoices =
    "tentative, confirmed, coasting, lost or deleted";

// The status that has this Name.
inline std::optional<TrackStatus> ParseTrackStatus(std::string_view name) {
  using enum TrackStatus;
  for (const TrackStatus status : {kConfirmed, kCoasting, kLost, kDeleted, kTentative}) {
    if (Name(status) == name) return status;
  }
  return std::nullopt;
}

}  // namespace radartrack
