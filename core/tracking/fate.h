#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "radartrack/core/geometry/coordinates.h"

namespace radartrack {

// What became of a plot. Some of these also say why a track was withheld or merged.
enum class Fate : std::uint8_t {
  kTracked,      // It fed a track that was confirmed, then or later.
  kWaiting,      // It has yet to be tracked, or its track is still tentative.
  kUnconfirmed,  // Its track found too few plots to stand out from the clutter.
  kDuplicate,    // It repeats another plot or position, or its track follows the target of another
                 // track.
  kPart,         // Its track follows a part of another track's object.
  kSplit,        // Its track follows the split plots beside another track.
  kReflection,   // Its track follows a reflection of another track's target.
  kTooSlow,      // Its track has not shown `min_speed_mps`.
  kStationary,   // It is furniture, a barrier or other scenery, by its range rate.
  kWeak,         // It is weaker than its sensor's `min_strength_db`.
  kNoStartZone,  // No track took it, and it lies where no track may start.
  kTrackLimit,   // No track took it, and the scene is at `max_tracks`.
  kLate,
  kRejected,
  kUnrecorded,  // It was received by a release that kept no fates.
  kWild,        // It lies where the target with its address could not have got to.
};

// The names used in files, in the order of the enumerators.
inline constexpr auto kFateNames = std::to_array<std::string_view>(
    {"tracked", "waiting", "unconfirmed", "duplicate", "part", "split", "reflection", "too_slow",
     "stationary", "weak", "no_start_zone", "track_limit", "late", "rejected", "unrecorded",
     "wild"});

inline std::string_view Name(Fate fate) { return kFateNames.at(static_cast<std::size_t>(fate)); }

// A count for each fate.
struct FateCounts {
  std::array<std::uint64_t, kFateNames.size()> counts{};

  std::uint64_t& operator[](Fate fate) { return counts[static_cast<std::size_t>(fate)]; }
  std::uint64_t operator[](Fate fate) const { return counts[static_cast<std::size_t>(fate)]; }
  bool operator==(const FateCounts&) const = default;
};

// The final fate of one plot. The texts are valid only during the call that gives them.
struct PlotFate {
  std::uint64_t plot = 0;  // Its number.
  double time_s = 0;       // On its sensor's own clock.
  std::string_view sensor;
  Fate fate = Fate::kTracked;
  std::optional<std::uint64_t> track_id;  // Set if it was tracked.
  std::string_view reason;                // In plain words.
  // Where the tracker put it, in `frame`. It is unset for a plot that was late or rejected.
  std::optional<Vector2> position_m;
  std::string_view frame;  // As in TrackUpdate.
};

}  // namespace radartrack
