#pragma once

#include <absl/container/flat_hash_map.h>

#include <array>
#include <cstdint>
#include <deque>
#include <list>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "radartrack/server/scenes/publishing/publication.h"

namespace radartrack::server {

// Updates that will not change, so they may be read at leisure on any thread.
using SharedUpdates = std::vector<std::shared_ptr<const EncodedUpdate>>;

// The latest update of each track, and recent deletions. Updates are given in order of sequence.
//
// Most updates are superseded before anyone asks for them. So a publication is at first only held,
// and what still counts of it is copied when it must be let go or the picture is read.
class Picture {
 public:
  // Of each kind: of tracks that were ever confirmed, and of those that were not.
  static constexpr std::size_t kMaxDeletions = 200'000;

  Picture() = default;
  // The picture as of `sequence`, with no knowledge of the deletions up to there.
  Picture(std::uint64_t sequence, std::span<const EncodedUpdate> tracks);

  void Add(std::shared_ptr<const Publication> publication);
  // Lets go of the publications that end at or before `sequence`.
  void Settle(std::uint64_t sequence);
  // Only of those that are settled.
  void ForgetDeletions(bool ever_confirmed, std::uint64_t up_to_sequence);

  // Nothing if there is no such track now.
  std::optional<std::string> LatestOf(std::uint64_t track_id);
  // The tracks that were updated after `sequence`, oldest update first.
  SharedUpdates TracksAfter(std::uint64_t sequence);
  // Those and the deletions, or nothing if a deletion that is wanted has been forgotten.
  std::optional<SharedUpdates> ChangesAfter(std::uint64_t sequence, bool with_tentative);

 private:
  struct Track {
    std::shared_ptr<EncodedUpdate> latest;
    bool shared = false;  // If so, the next update may not overwrite this one.
  };

  struct Held {
    std::shared_ptr<const Publication> publication;
    // For each entry, so that those that no longer count need not be fetched from memory again.
    std::unique_ptr<bool[]> superseded;
  };

  struct Deletions {
    std::deque<std::shared_ptr<const EncodedUpdate>> updates;
    std::uint64_t forgotten_to = 0;
  };

  void Keep(const UpdateSummary& summary, std::string_view bytes);
  void Delete(const UpdateSummary& summary, std::string_view bytes);

  std::deque<Held> held_;
  absl::flat_hash_map<std::uint64_t, bool*> latest_held_;  // Each track's mark in `superseded`.
  std::list<Track> tracks_;                                // Oldest update first.
  absl::flat_hash_map<std::uint64_t, std::list<Track>::iterator> by_id_;
  std::array<Deletions, 2> deletions_;  // By `ever_confirmed`, so that clutter pushes out no other.
};

}  // namespace radartrack::server
