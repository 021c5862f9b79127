#pragma once

#include <cstdint>
#include <memory>
#include <utility>

#include "radartrack/core/formats/asterix/bytes.h"
#include "radartrack/core/formats/bytes/byte_source.h"

namespace radartrack::asterix {

// A place in a binary log, and a view of what lies ahead of it. A view lasts until the next one.
class Lookahead {
 public:
  explicit Lookahead(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}

  // The `count` bytes that lie `ahead` of the place, or fewer at the end of the log.
  Bytes Peek(std::size_t ahead, std::size_t count) {
    const Bytes available = PeekAtLeast(ahead, count);
    return count < available.size() ? available.first(count) : available;
  }

  // The same, and any more that have arrived.
  Bytes PeekAtLeast(std::size_t ahead, std::size_t count) {
    if (source_->Buffered().size() < ahead + count) source_->Peek(ahead + count);
    return After(AsBytes(source_->Buffered()), ahead);
  }

  // Whether the log ends exactly `ahead` of the place, which must be more than zero.
  bool EndsAt(std::size_t ahead) { return Peek(ahead - 1, 2).size() == 1; }

  // Moves on by `count` bytes that have been seen.
  void Skip(std::size_t count) {
    source_->Consume(count);
    offset_ += count;
  }

  std::uint64_t offset() const { return offset_; }

 private:
  std::unique_ptr<ByteSource> source_;
  std::uint64_t offset_ = 0;
};

}  // namespace radartrack::asterix
