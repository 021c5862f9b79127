#pragma once

#include <cstdint>
#include <vector>

#include "radartrack/core/tracking/internal/support/hash.h"
#include "radartrack/core/tracking/internal/support/prefetch.h"
#include "radartrack/core/tracking/internal/tracks/candidacy.h"

namespace radartrack {

// The Identity::key of each slot of a track table, and the slots that have each key.
//
// It is a hash table whose chains run through the slots, which takes no allocation for a track.
// A chain runs from its highest slot down, so that a growing table adds at its head.
class KeyIndex {
 public:
  // The new slots have no key.
  void Grow(Slot slots);
  void Set(Slot slot, std::uint32_t key) {
    if (key != entries_[slot].key) Change(slot, key);
  }

  std::uint32_t operator[](Slot slot) const { return entries_[slot].key; }
  // The highest slot with the key, and the next with the key of `slot`. kNoSlot if there is none.
  Slot First(std::uint32_t key) const {
    return chains_.empty() ? kNoSlot : Seek(chains_[ChainOf(key)], key);
  }
  Slot Next(Slot slot) const { return Seek(entries_[slot].next, entries_[slot].key); }
  // Starts to fetch what First will read, if the key is that slot's.
  void Fetch(std::uint32_t key, Slot slot) const {
    Prefetch(chains_[ChainOf(key)]);
    Prefetch(entries_[slot]);
  }
  // The number of slots whose key is an address.
  std::size_t addressed() const { return addressed_; }

 private:
  struct Entry {
    std::uint32_t key = 0;
    Slot next = kNoSlot;
  };

  std::size_t ChainOf(std::uint32_t key) const {
    constexpr std::uint32_t kMultiplier = kGoldenRatio >> 32;
    return std::uint64_t{key * kMultiplier} * chains_.size() >> 32;
  }
  Slot Seek(Slot slot, std::uint32_t key) const {
    while (slot != kNoSlot && entries_[slot].key != key) slot = entries_[slot].next;
    return slot;
  }
  [[gnu::noinline]] void Change(Slot slot, std::uint32_t key);
  // The link of the key's chain that leads to the slot, or would if the slot were in it.
  Slot& LinkTo(Slot slot);

  std::vector<Entry> entries_;
  std::vector<Slot> chains_;  // The first slot of each.
  std::size_t addressed_ = 0;
};

}  // namespace radartrack
