#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "radartrack/recording/v1/checkpoint.pb.h"
#include "radartrack/server/scenes/publishing/publication.h"

namespace radartrack::server {

// A place in a scene's past: the sequence numbers of an update and of an event.
struct HistoryMark {
  std::uint64_t update = 0;
  std::uint64_t event = 0;
};

// An event as a serialised v1::SubscribeEventsResponse that holds only it.
struct EncodedEvent {
  std::uint64_t sequence = 0;
  double time_s = 0;
  std::string bytes;
};

// Packs what follows `after` in these, which must be something. The updates of tracks that were
// ever confirmed go into blocks by track, so that a query for one track unpacks little else.
recording::v1::HistorySegment PackSegment(
    HistoryMark after, std::span<const std::shared_ptr<const Publication>> publications,
    std::span<const EncodedEvent> events);

// Throws recording::StorageError if the block is damaged.
std::string UnpackBlock(std::string_view body);

}  // namespace radartrack::server
