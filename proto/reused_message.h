#pragma once

#include <google/protobuf/arena.h>

#include <cstddef>
#include <optional>
#include <vector>

namespace radartrack {

// Room for the messages of a stream, one at a time. An ordinary message that is read into again
// frees and allocates each of its parts, which takes longer than parsing them.
template <typename Message>
class ReusedMessage {
 public:
  // An empty message, in place of the one before.
  Message* Renew() {
    const std::size_t needed = arena_ ? arena_->SpaceAllocated() : 0;
    arena_.reset();
    if (needed > block_.size()) block_ = std::vector<char>(needed);
    arena_.emplace(block_.data(), block_.size());
    return message_ = google::protobuf::Arena::CreateMessage<Message>(&*arena_);
  }

  // The one that Renew gave last.
  const Message& operator*() const { return *message_; }
  const Message* operator->() const { return message_; }

 private:
  std::vector<char> block_;
  std::optional<google::protobuf::Arena> arena_;
  Message* message_ = nullptr;
};

}  // namespace radartrack
