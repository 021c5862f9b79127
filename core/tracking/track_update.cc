#include "radartrack/core/tracking/track_update.h"

#include <cstddef>

namespace radartrack {

std::string_view Name(TrackStatus status) {
  static constexpr auto kNames =
      std::to_array<std::string_view>({"tentative", "confirmed", "coasting", "lost", "deleted"});
  return kNames.at(static_cast<std::size_t>(status));
}

std::string_view Name(DeletionReason reason) {
  static constexpr auto kNames =
      std::to_array<std::string_view>({"", "unconfirmed", "timed_out", "left_coverage", "merged",
                                       "clock_jump", "reconfigured", "track_limit"});
  return kNames.at(static_cast<std::size_t>(reason));
}

std::string_view Name(ResetReason reason) {
  static constexpr auto kNames =
      std::to_array<std::string_view>({"", "new_track", "reacquired", "manoeuvre", "moved"});
  return kNames.at(static_cast<std::size_t>(reason));
}

std::string_view Name(PlotSource source) {
  static constexpr auto kNames = std::to_array<std::string_view>(
      {"", "primary", "secondary", "combined", "mode_s", "mode_s_combined", "ads_b",
       "multilateration", "ais", "system_track"});
  return kNames.at(static_cast<std::size_t>(source));
}

}  // namespace radartrack
