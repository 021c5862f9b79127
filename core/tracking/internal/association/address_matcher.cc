#include "radartrack/core/tracking/internal/association/address_matcher.h"

#include <algorithm>
#include <bit>

namespace radartrack {
namespace {

// Tuned.
constexpr std::uint32_t kProvenHits = 8;

// A young or lost track may have a double, which only a search by gates would bring to light.
bool IsProven(const Track& track, const Measurement& plot) {
  return track.hits >= kProvenHits && track.established() && track.status != TrackStatus::kLost &&
         track.horizontal.time_s <= plot.time_s;
}

}  // namespace

void AddressMatcher::Pair(const Slice& slice, const TrackTable& tracks,
                          std::vector<std::uint32_t>& batch, std::span<Match> matches) {
  entries_.assign(std::bit_ceil(4 * batch.size()), {});
  for (const std::uint32_t plot : batch) {
    const std::uint32_t address = slice.plots[plot].codes.address;
    if (address == Codes::kNone) continue;
    Entry& entry = EntryOf(address);
    entry = {address, plot, kNoSlot, /*shared=*/entry.address == address};
  }
  for (const Slot slot : tracks.WithAnyKey(slots_)) {
    Entry& entry = EntryOf(tracks.key(slot));
    if (entry.address == Codes::kNone) continue;
    entry.shared |= entry.slot != kNoSlot;
    entry.slot = slot;
    Prefetch(tracks[slot]);
  }

  paired_.assign(tracks.slots(), false);
  std::erase_if(batch, [&](std::uint32_t index) {
    const Measurement& plot = slice.plots[index];
    const Entry& entry = EntryOf(plot.codes.address);
    if (entry.slot == kNoSlot || entry.shared || !IsProven(tracks[entry.slot], plot)) return false;
    matches[index].slot = entry.slot;
    matches[index].provisional = true;
    paired_[entry.slot] = true;
    return true;
  });
}

std::span<GateSearch::Pair> AddressMatcher::WithoutPairedTracks(
    std::span<GateSearch::Pair> pairs) const {
  const auto paired = [this](const GateSearch::Pair& pair) { return paired_[pair.slot]; };
  return {pairs.begin(), std::remove_if(pairs.begin(), pairs.end(), paired)};
}

AddressMatcher::Entry& AddressMatcher::EntryOf(std::uint32_t address) {
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;  // Knuth's multiplicative hash.
  for (std::size_t place = address * kGoldenRatio >> 32;; ++place) {
    Entry& entry = entries_[place & (entries_.size() - 1)];
    if (entry.address == address || entry.address == Codes::kNone) return entry;
  }
}

}  // namespace radartrack
