#pragma once

#include <bit>
#include <vector>
#include "radartrack/core/tracking/internal/tracks/track_table.h"

namespace radartrack {

inline constexpr Slot kMostSampledTracks = 512;

inline int SampleShift(const TrackTable& tracks) {
  return std::bit_width(tracks.slots() / kMostSampledTracks);
}
// The sample is the slots that are multiples of this power of two.
inline Slot SampleStride(const TrackTable& tracks) { return 1U << SampleShift(tracks); }

template <typename Notes>
struct SampledTrack {
  std::uint64_t track_id = 0;
  Notes notes{};
};

// Notes on an even sample of a table's tracks, for the stages that learn from them. The sample is
// bounded, so a large scene pays no more than a small one.
template <typename Notes>
class TrackSample {
 public:
  // Null if the track is not in the sample.
  Notes* Of(Slot slot, const TrackTable& tracks) {
    if (slot % SampleStride(tracks) != 0) return nullptr;
    const int shift = SampleShift(tracks);
    if (slot >> shift >= entries.size()) entries.resize((tracks.slots() >> shift) + 1);
    SampledTrack<Notes>& entry = entries[slot >> shift];
    if (entry.track_id != tracks[slot].id) entry = {tracks[slot].id};
    return &entry.notes;
  }

  std::vector<SampledTrack<Notes>> entries;
};

}  // namespace radartrack
