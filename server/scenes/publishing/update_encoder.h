#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "radartrack/server/scenes/publishing/publication.h"
#include "radartrack/v1/track.pb.h"

namespace radartrack::server {

// Serialises a tracker's updates into publications, with no allocation for each.
class UpdateEncoder {
 public:
  void Add(const TrackUpdate& update, std::uint64_t sequence);

  bool empty() const { return draft_.entries.empty(); }
  bool full() const { return draft_.MemoryBytes() >= kPartBytes; }
  // What was added since the last call, which must be something.
  std::shared_ptr<const Publication> Take();

 private:
  v1::TrackUpdate message_;
  Publication draft_;
};

// Parts encoded updates that were joined. Throws recording::StorageError if they are damaged.
std::vector<EncodedUpdate> SplitUpdates(const std::string& joined);

}  // namespace radartrack::server
