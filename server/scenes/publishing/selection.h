#pragma once

#include <cstdint>
#include <unordered_set>

#include "radartrack/core/tracking/track_filter.h"
#include "radartrack/server/scenes/publishing/publication.h"

namespace radartrack::server {

// A filter, with the memory of which tracks have passed it.
class Selection {
 public:
  enum class Action : std::uint8_t { kSkip, kSend, kAnnounceLeft };

  // Throws Refusal if the filter is impossible or too large.
  explicit Selection(TrackFilter filter);

  bool with_tentative() const { return filter_.include_tentative; }
  // Whether it asks more of a track than to have been confirmed.
  bool selective() const;
  bool Passes(const UpdateSummary& update, std::string_view bytes) const;

  // What to do with a track's next update.
  Action Take(const UpdateSummary& update, std::string_view bytes);
  // Allows that the subscriber may have this track from an earlier stream.
  void AssumeKnown(std::uint64_t track_id);
  void ForgetAll() { known_.clear(); }

 private:
  bool HasLabels(const UpdateSummary& update, std::string_view bytes) const;
  bool Lists(std::uint64_t track_id) const;

  TrackFilter filter_;
  unsigned statuses_ = 0;  // A bit for each that is listed.
  std::unordered_set<std::uint64_t> known_;
};

}  // namespace radartrack::server
