#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <deque>
#include <memory>
#include <mutex>

#include "radartrack/server/scenes/input/batch.h"
#include "radartrack/server/scenes/memory/memory_budget.h"

namespace radartrack::server {

struct QueuedBatch {
  Batch batch;
  std::shared_ptr<Producer> producer;  // Null for inputs that were offered.
  std::chrono::steady_clock::time_point arrival = std::chrono::steady_clock::now();
  bool duplicate = false;
};

// The batches that wait for a scene's strand. Each takes up room from Push until Release, which is
// after it has been taken and applied. Thread-safe.
class InputQueue {
 public:
  explicit InputQueue(std::shared_ptr<MemoryBudget> memory) : memory_(std::move(memory)) {}

  bool HasRoom() const;
  // Sources that cannot wait get twice the room, so that a producer does not make them lose.
  bool HasRoomToOffer(std::size_t inputs) const;
  std::size_t inputs() const { return inputs_; }

  // True if nothing else was waiting to be taken.
  bool Push(QueuedBatch queued);
  std::deque<QueuedBatch> TakeAll();
  void Release(const Batch& batch) { Count(batch, -1); }

 private:
  void Count(const Batch& batch, std::ptrdiff_t sign);

  const std::shared_ptr<MemoryBudget> memory_;
  std::atomic<std::size_t> load_ = 0;
  std::atomic<std::size_t> inputs_ = 0;
  std::mutex mutex_;
  std::deque<QueuedBatch> waiting_;
};

}  // namespace radartrack::server
