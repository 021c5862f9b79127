#pragma once

#include <cstddef>
#include <cstdint>
#include <map>

#include "radartrack/core/tracking/track_update.h"
#include "radartrack/v1/tracker_service.pb.h"

namespace radartrack::server {

// The labels of one scene's tracks.
class LabelBook {
 public:
  // Null if the track has none.
  const Labels* Find(std::uint64_t track_id) const {
    const auto found = tracks_.find(track_id);
    return found != tracks_.end() ? &found->second : nullptr;
  }
  const std::map<std::uint64_t, Labels>& tracks() const { return tracks_; }

  // What the track would have after the change. Throws Refusal if that breaks a limit.
  Labels After(const v1::SetLabelsRequest& change) const;
  void Set(std::uint64_t track_id, Labels labels);
  // Forgets a deleted track's labels. The track that it was merged into gets those whose keys it
  // lacks. Returns how many of those it had no room for.
  std::size_t Retire(const TrackUpdate& deletion);

 private:
  std::map<std::uint64_t, Labels> tracks_;
  std::size_t bytes_ = 0;
};

}  // namespace radartrack::server
