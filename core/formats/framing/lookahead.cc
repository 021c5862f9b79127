#include "radartrack/core/formats/framing/lookahead.h"

#include <algorithm>

namespace radartrack::asterix {

void Lookahead::RethrowFailure() const {
  if (failure_) std::rethrow_exception(failure_);
}

void Lookahead::Fill(std::size_t count) {
  constexpr std::size_t kChunkBytes = 1 << 16;
  if (stream_ == nullptr) return;
  if (begin_ + count > buffer_.size()) {
    buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<std::ptrdiff_t>(begin_));
    end_ -= begin_;
    begin_ = 0;
    buffer_.resize(2 * count + kChunkBytes);
  }
  try {
    while (end_ - begin_ < count) {
      if (stream_->sgetc() == std::streambuf::traits_type::eof()) {
        stream_ = nullptr;
        return;
      }
      const auto room = static_cast<std::streamsize>(buffer_.size() - end_);
      end_ += stream_->sgetn(reinterpret_cast<char*>(&buffer_[end_]),
                             std::clamp<std::streamsize>(stream_->in_avail(), 1, room));
    }
  } catch (const std::exception&) {
    failure_ = std::current_exception();
    stream_ = nullptr;
  }
}

}  // namespace radartrack::asterix
