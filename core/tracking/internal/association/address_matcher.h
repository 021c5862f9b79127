#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/tracking/internal/association/gate_search.h"
#include "radartrack/core/tracking/internal/association/match.h"

namespace radartrack {

// Pairs a report with a track where the two alone have some address.
//
// A sensor without a scan may report any target at any time, so a search by gates would have to
// visit every track in every slice. The pairs are provisional: each still has to pass its gate.
class AddressMatcher {
 public:
  // `batch` holds indices into the slice's plots. Those that are paired leave it.
  void Pair(const Slice& slice, const TrackTable& tracks, std::vector<std::uint32_t>& batch,
            std::span<Match> matches);
  // The front of `pairs`, once those whose tracks the latest call paired are taken out.
  std::span<GateSearch::Pair> WithoutPairedTracks(std::span<GateSearch::Pair> pairs) const;

 private:
  struct Entry {
    std::uint32_t address = Codes::kNone;
    std::uint32_t plot = 0;
    Slot slot = kNoSlot;
    bool shared = false;  // By several plots, or several tracks.
  };

  // The address's entry, or the empty one where it would go.
  Entry& EntryOf(std::uint32_t address);

  std::vector<Entry> entries_;  // A hash table, by linear probing.
  std::vector<bool> paired_;    // By slot.
  std::vector<Slot> slots_;
};

}  // namespace radartrack
