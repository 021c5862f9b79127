#include "radartrack/server/scenes/publishing/picture.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace radartrack::server {
namespace {

std::uint64_t SequenceOf(const std::shared_ptr<const EncodedUpdate>& update) {
  return update->summary.sequence;
}

}  // namespace

Picture::Picture(std::uint64_t sequence, std::span<const EncodedUpdate> tracks) {
  for (Deletions& deletions : deletions_) deletions.forgotten_to = sequence;
  for (const EncodedUpdate& track : tracks) Keep(track.summary, track.bytes);
}

void Picture::Add(std::shared_ptr<const Publication> publication) {
  auto superseded = std::make_unique<bool[]>(publication->entries.size());
  Held& held = held_.emplace_back(std::move(publication), std::move(superseded));
  // Tracking has pushed this table out of the processor's cache since the last publication.
  for (const Publication::Entry& entry : held.publication->entries) {
    latest_held_.prefetch(entry.summary.track_id);
  }
  bool* mark = held.superseded.get();
  for (const Publication::Entry& entry : held.publication->entries) {
    bool* const earlier = std::exchange(latest_held_[entry.summary.track_id], mark++);
    if (earlier != nullptr) *earlier = true;
  }
}

void Picture::Settle(std::uint64_t sequence) {
  for (; !held_.empty() && held_.front().publication->last_sequence() <= sequence;
       held_.pop_front()) {
    const Publication& oldest = *held_.front().publication;
    const bool* superseded = held_.front().superseded.get();
    for (const Publication::Entry& entry : oldest.entries) {
      if (*superseded++) continue;
      latest_held_.erase(entry.summary.track_id);
      if (entry.summary.status == TrackStatus::kDeleted) {
        Delete(entry.summary, oldest.BytesOf(entry));
      } else {
        Keep(entry.summary, oldest.BytesOf(entry));
      }
    }
  }
}

void Picture::Keep(const UpdateSummary& summary, std::string_view bytes) {
  const auto [place, is_new] = by_id_.try_emplace(summary.track_id);
  if (is_new) {
    place->second = tracks_.emplace(tracks_.end());
  } else {
    tracks_.splice(tracks_.end(), tracks_, place->second);
  }
  Track& track = *place->second;
  // Growing a string would double its capacity.
  if (is_new || track.shared || track.latest->bytes.capacity() < bytes.size()) {
    track = {std::make_shared<EncodedUpdate>()};
  }
  track.latest->summary = summary;
  track.latest->bytes = bytes;
}

void Picture::Delete(const UpdateSummary& summary, std::string_view bytes) {
  if (const auto track = by_id_.extract(summary.track_id)) tracks_.erase(track.mapped());
  auto& updates = deletions_.at(summary.ever_confirmed).updates;
  updates.push_back(std::make_shared<const EncodedUpdate>(summary, std::string(bytes)));
  if (updates.size() > kMaxDeletions) {
    ForgetDeletions(summary.ever_confirmed, SequenceOf(updates.front()));
  }
}

void Picture::ForgetDeletions(bool ever_confirmed, std::uint64_t up_to_sequence) {
  auto& [updates, forgotten_to] = deletions_.at(ever_confirmed);
  for (; !updates.empty() && SequenceOf(updates.front()) <= up_to_sequence; updates.pop_front()) {
    forgotten_to = SequenceOf(updates.front());
  }
}

std::optional<std::string> Picture::LatestOf(std::uint64_t track_id) {
  Settle(std::numeric_limits<std::uint64_t>::max());
  const auto found = by_id_.find(track_id);
  return found != by_id_.end() ? std::optional(found->second->latest->bytes) : std::nullopt;
}

SharedUpdates Picture::TracksAfter(std::uint64_t sequence) {
  Settle(std::numeric_limits<std::uint64_t>::max());
  SharedUpdates updates;
  for (auto track = tracks_.rbegin();
       track != tracks_.rend() && track->latest->summary.sequence > sequence; ++track) {
    track->shared = true;
    updates.push_back(track->latest);
  }
  std::ranges::reverse(updates);
  return updates;
}

std::optional<SharedUpdates> Picture::ChangesAfter(std::uint64_t sequence, bool with_tentative) {
  SharedUpdates changes = TracksAfter(sequence);
  for (const bool ever_confirmed : {true, false}) {
    if (!ever_confirmed && !with_tentative) continue;
    const auto& [updates, forgotten_to] = deletions_.at(ever_confirmed);
    if (forgotten_to > sequence) return std::nullopt;
    const auto added = changes.insert(
        changes.end(), std::ranges::upper_bound(updates, sequence, {}, SequenceOf), updates.end());
    std::ranges::inplace_merge(changes, added, {}, SequenceOf);
  }
  return changes;
}

}  // namespace radartrack::server
