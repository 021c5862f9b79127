#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "radartrack/server/scenes/publishing/publication.h"

namespace radartrack::server {

// Serialises a tracker's updates into publications, with no allocation for each.
class UpdateEncoder {
 public:
  // Small enough that the start of a large frame is sent and read while its end is still tracked.
  static constexpr std::size_t kPublicationBytes = 128 << 10;

  void Add(const TrackUpdate& update, std::uint64_t sequence);

  bool empty() const { return draft_.entries.empty(); }
  bool full() const { return draft_.MemoryBytes() >= kPublicationBytes; }
  // What was added since the last call, which must be something.
  std::shared_ptr<const Publication> Take();

 private:
  Publication draft_;
};

// `bytes` are of one update.
TrackUpdate DecodeUpdate(std::string_view bytes);
// Parts encoded updates that were joined. Throws recording::StorageError if they are damaged.
std::vector<EncodedUpdate> SplitUpdates(const std::string& joined);

}  // namespace radartrack::server
