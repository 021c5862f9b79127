#include "radartrack/server/scenes/input/producer_ledger.h"

namespace radartrack::server {

std::uint64_t ProducerLedger::LastOf(const std::string& id) const {
  const auto found = by_id_.find(id);
  return found == by_id_.end() ? 0 : found->second->sequence;
}

void ProducerLedger::Note(const std::string& id, std::uint64_t sequence) {
  if (id.empty()) return;
  const auto [place, is_new] = by_id_.try_emplace(id);
  if (!is_new) entries_.erase(place->second);
  place->second = entries_.insert(entries_.end(), {id, sequence});
  if (entries_.size() > kMaxProducers) {
    by_id_.erase(entries_.front().id);
    entries_.pop_front();
  }
}

}  // namespace radartrack::server
