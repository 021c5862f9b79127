#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "radartrack/core/geometry/coordinates.h"

namespace radartrack {

enum class EventKind : std::uint8_t {
  kEntered,   // A track is surely inside a zone.
  kLeft,      // It is surely outside again, or is off the picture.
  kCrossed,   // It has crossed a line, and is surely clear of it.
  kApproach,  // Two tracks will come too near each other.
  kStayed,    // A track has been inside a zone for that zone's `dwell_s`.
  kCleared,   // An approach is over.
};

// Why an event came about, if not because a target moved.
enum class EventReason : std::uint8_t {
  kAppeared,  // The track was first seen there.
  kReturned,  // The track had been lost.
  kLost,
  kMerged,
  kDeleted,
};

// As seen from a line's first point, looking towards its last.
enum class CrossingDirection : std::uint8_t { kLeftToRight, kRightToLeft };

// The names used in files, in the order of the enumerators.
inline constexpr auto kEventKindNames = std::to_array<std::string_view>(
    {"entered", "left", "crossed", "approach", "stayed", "cleared"});
inline constexpr auto kEventReasonNames =
    std::to_array<std::string_view>({"appeared", "returned", "lost", "merged", "deleted"});
inline constexpr auto kCrossingNames =
    std::to_array<std::string_view>({"left_to_right", "right_to_left"});

// Something that a track did at a zone or a line, or that two tracks will do. It is never revised.
struct SceneEvent {
  std::uint64_t sequence = 0;  // Counts the scene's events from 1.
  double time_s = 0;           // That of the update which made it sure.
  EventKind kind = EventKind::kEntered;
  std::string name;  // Of the zone or the line.
  std::uint64_t track_id = 0;
  // The second track of an approach, or the track that this one was merged into.
  std::optional<std::uint64_t> other_track_id;
  std::optional<EventReason> reason;
  std::optional<CrossingDirection> direction;
  Vector2 position_m;  // Of the track.
  std::optional<double> latitude_deg;
  std::optional<double> longitude_deg;
  std::optional<double> duration_s;  // Since the track entered the zone, or the approach began.
  // Of an approach: how near the tracks will be, and when.
  std::optional<double> distance_m;
  std::optional<double> closest_time_s;

  bool operator==(const SceneEvent&) const = default;
};

}  // namespace radartrack
