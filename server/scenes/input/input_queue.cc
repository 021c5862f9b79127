#include "radartrack/server/scenes/input/input_queue.h"

#include <algorithm>
#include <utility>

#include "radartrack/proto/conversion.h"

namespace radartrack::server {
namespace {

constexpr std::size_t kQueueRoom = 50'000;  // In inputs.
static_assert(2 * kQueueRoom <= kMaxBatchInputs);

}  // namespace

bool InputQueue::HasRoom() const { return load_ < kQueueRoom && memory_->QueuesHaveRoom(); }

bool InputQueue::HasRoomToOffer(std::size_t inputs) const {
  return load_ + inputs <= 2 * kQueueRoom;
}

bool InputQueue::Push(QueuedBatch queued) {
  Count(queued.batch, 1);
  const std::scoped_lock lock(mutex_);
  waiting_.push_back(std::move(queued));
  return waiting_.size() == 1;
}

std::deque<QueuedBatch> InputQueue::TakeAll() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(waiting_, {});
}

// Bytes count too, because a batch of few inputs can hold long text.
void InputQueue::Count(const Batch& batch, std::ptrdiff_t sign) {
  const std::size_t inputs = batch.inputs.size();
  inputs_ += sign * inputs;
  load_ += sign * (1 + std::max(inputs, batch.encoded.size() / sizeof(Input)));
  memory_->CountQueued(sign * (inputs * sizeof(Input) + batch.encoded.size()));
}

}  // namespace radartrack::server
