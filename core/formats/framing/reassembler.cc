#include "radartrack/core/formats/framing/reassembler.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace radartrack::asterix {

Reassembler::Reassembler(std::function<void(const Abandoned&)> on_abandoned)
    : on_abandoned_(std::move(on_abandoned)) {}

std::optional<Bytes> Reassembler::Add(const NetworkPacket& fragment,
                                      const CapturedPacket& captured) {
  constexpr std::size_t kMaxPartials = 64;
  constexpr double kPatienceS = 5;

  while (!partials_.empty() &&
         (partials_.size() > kMaxPartials ||
          std::abs(captured.time_s - partials_.front().time_s) > kPatienceS)) {
    AbandonOldest();
  }
  auto partial = std::ranges::find_if(partials_, [&](const Partial& candidate) {
    return candidate.path == fragment.path && candidate.id == fragment.fragment_id;
  });
  if (partial == partials_.end()) {
    partial = partials_.insert(partial, {{fragment.hosts, captured.offset, captured.number},
                                         fragment.path,
                                         fragment.fragment_id,
                                         captured.time_s});
  }

  const std::size_t end = fragment.fragment_offset + fragment.payload.size();
  if (end > kMaxBytes) return std::nullopt;
  if (end > partial->bytes.size()) partial->bytes.resize(end);
  std::ranges::copy(fragment.payload, partial->bytes.data() + fragment.fragment_offset);
  if (!fragment.more_fragments) partial->size = end;
  const std::size_t end_unit = (fragment.more_fragments ? end : end + kUnitBytes - 1) / kUnitBytes;
  for (std::size_t unit = fragment.fragment_offset / kUnitBytes; unit < end_unit; ++unit) {
    partial->received[unit] = true;
  }

  if (!partial->size) return std::nullopt;
  for (std::size_t unit = 0; unit * kUnitBytes < *partial->size; ++unit) {
    if (!partial->received[unit]) return std::nullopt;
  }
  whole_ = std::move(partial->bytes);
  whole_.resize(*partial->size);
  partials_.erase(partial);
  return whole_;
}

void Reassembler::AbandonAll() {
  while (!partials_.empty()) AbandonOldest();
}

void Reassembler::AbandonOldest() {
  const Abandoned origin = partials_.front().origin;
  partials_.pop_front();
  on_abandoned_(origin);
}

}  // namespace radartrack::asterix
