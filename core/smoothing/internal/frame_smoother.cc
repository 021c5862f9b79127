#include "radartrack/core/smoothing/internal/frame_smoother.h"

#include <algorithm>
#include <utility>

namespace radartrack::smoothing {
namespace {

constexpr std::size_t kLeastRowsPerAdvance = 256;

}  // namespace

bool FrameSmoother::Add(Row row, TimeOrder& released) {
  if (!map_ && row.plot.origin) map_.emplace(*row.plot.origin);
  recent_from_s_ = std::min(recent_from_s_, row.update.time_s);
  if (const auto track = tracks_.find(row.update.track_id);
      track != tracks_.end() && track->second.Lapsed(row.update.time_s)) {
    track->second.End(nullptr, map_, done_);
    tracks_.erase(track);
  }
  if (row.update.status == TrackStatus::kDeleted) {
    Delete(row.update);
  } else {
    TrackWindow& track = tracks_[row.update.track_id];
    track.Add(std::move(row), map_, done_);
  }
  QueueDone();
  if (++recent_rows_ < kLeastRowsPerAdvance + 2 * tracks_.size()) return false;
  Advance(released);
  return true;
}

void FrameSmoother::Finish(TimeOrder& released) {
  for (; !tracks_.empty(); tracks_.erase(tracks_.begin())) {
    tracks_.begin()->second.End(nullptr, map_, done_);
    QueueDone();
  }
  recent_from_s_ = INFINITY;
  Advance(released);
}

void FrameSmoother::Delete(const TrackUpdate& deletion) {
  auto track = tracks_.extract(deletion.track_id);
  if (track.empty()) return;
  const auto heir = deletion.merged_into ? tracks_.find(*deletion.merged_into) : tracks_.end();
  if (heir == tracks_.end() || !heir->second.Absorb(track.mapped())) {
    track.mapped().End(&deletion, map_, done_);
  }
}

void FrameSmoother::QueueDone() {
  for (TrackUpdate& update : done_) {
    if (tentative_ || update.ever_confirmed) queue_.Push(std::move(update));
  }
  done_.clear();
}

// The tracker's updates are in order only from one slice to the next, so a track that is yet to
// start is taken to be no earlier than the earliest of the last few scans' updates.
void FrameSmoother::Advance(TimeOrder& released) {
  complete_s_ = std::exchange(recent_from_s_, INFINITY);
  recent_rows_ = 0;
  // A track that may return hours later must not hold back the others' rows.
  for (auto track = tracks_.begin(); track != tracks_.end();) {
    const bool lapsed = track->second.Lapsed(complete_s_);
    if (lapsed) track->second.End(nullptr, map_, done_);
    track = lapsed ? tracks_.erase(track) : std::next(track);
  }
  QueueDone();
  for (const auto& [id, track] : tracks_) {
    complete_s_ = std::min(complete_s_, track.pending_from_s());
  }
  while (queue_.HasAnyUpTo(complete_s_)) released.Push(queue_.Pop());
}

}  // namespace radartrack::smoothing
