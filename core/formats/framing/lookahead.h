#pragma once

#include <cstdint>
#include <exception>
#include <streambuf>
#include <vector>

#include "radartrack/core/formats/asterix/bytes.h"

namespace radartrack::asterix {

// A stream in which one can look ahead. It never seeks, and never waits for more than was asked.
class Lookahead {
 public:
  // `stream` must outlive the source.
  explicit Lookahead(std::streambuf& stream) : stream_(&stream) {}
  explicit Lookahead(Bytes bytes) : buffer_(bytes.begin(), bytes.end()), end_(bytes.size()) {}

  // The `count` bytes that lie `ahead` of the present place, or fewer at the end of the stream.
  // They last until the next call of Peek.
  Bytes Peek(std::size_t ahead, std::size_t count) {
    if (end_ - begin_ < ahead + count) Fill(ahead + count);
    const Bytes available = After(Bytes(buffer_.data() + begin_, end_ - begin_), ahead);
    return count < available.size() ? available.first(count) : available;
  }

  // Moves on by `count` bytes that have been seen.
  void Skip(std::size_t count) {
    begin_ += count;
    offset_ += count;
  }

  std::uint64_t offset() const { return offset_; }

  // A stream that throws, as a decompressor does at damage, is treated as ended, so that all
  // before the damage is read. This then throws what it threw.
  void RethrowFailure() const;

 private:
  void Fill(std::size_t count);

  std::streambuf* stream_ = nullptr;  // Null once it has ended.
  std::exception_ptr failure_;
  std::vector<std::uint8_t> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::uint64_t offset_ = 0;
};

}  // namespace radartrack::asterix
