#include "radartrack/core/tracking/internal/tracks/key_index.h"

#include <utility>

#include "radartrack/core/tracking/internal/sensors/identity.h"

namespace radartrack {

void KeyIndex::Grow(Slot slots) {
  entries_.resize(slots, {Codes::kNone});
  if (slots <= chains_.size()) return;
  chains_.assign(2 * std::size_t{slots}, kNoSlot);
  for (Slot slot = 0; slot < slots; ++slot) {
    Entry& entry = entries_[slot];
    if (entry.key != Codes::kNone) entry.next = std::exchange(chains_[ChainOf(entry.key)], slot);
  }
}

void KeyIndex::Change(Slot slot, std::uint32_t key) {
  Entry& entry = entries_[slot];
  if (entry.key != Codes::kNone) LinkTo(slot) = entry.next;
  addressed_ += IsAddress(key) ? 1 : 0;
  addressed_ -= IsAddress(entry.key) ? 1 : 0;
  entry.key = key;
  if (key != Codes::kNone) entry.next = std::exchange(LinkTo(slot), slot);
}

Slot& KeyIndex::LinkTo(Slot slot) {
  Slot* link = &chains_[ChainOf(entries_[slot].key)];
  while (*link != kNoSlot && *link > slot) link = &entries_[*link].next;
  return *link;
}

}  // namespace radartrack
