#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <memory>
#include <mutex>

namespace radartrack::server {

// One server's memory, shared among its scenes. Tracks come first, and histories have what they
// leave, up to a quarter. It counts estimates, in bytes, and allocates nothing. Thread-safe.
class MemoryBudget {
 public:
  // A budget that is `shared` with other programs is not there to be filled with history.
  explicit MemoryBudget(std::size_t bytes, bool shared = false);

  std::size_t bytes() const { return bytes_; }
  std::size_t track_bytes() const { return held_; }
  std::size_t history_bytes() const { return history_; }

  // Of the batches that wait in every scene's queue.
  void CountQueued(std::ptrdiff_t change) { queued_ += change; }
  bool QueuesHaveRoom() const;

  // Hands freed memory back to the system, if much has been freed. For one thread.
  void ReturnFreedMemory();

 private:
  friend class TrackAccount;
  friend class HistoryAccount;

  const std::size_t bytes_;
  const std::size_t for_scenes_;
  const bool shared_;
  std::mutex mutex_;  // For changes of the next two.
  std::atomic<std::size_t> held_ = 0;
  std::atomic<std::size_t> reserved_ = 0;  // Beyond that, for batches that are being applied.
  std::condition_variable settled_;
  std::atomic<std::size_t> history_ = 0;
  std::atomic<std::size_t> histories_ = 0;  // That are not empty.
  std::atomic<std::size_t> queued_ = 0;
  std::size_t peak_ = 0;
};

// What one scene's tracks take of the budget. For one thread at a time.
class TrackAccount {
 public:
  explicit TrackAccount(std::shared_ptr<MemoryBudget> budget) : budget_(std::move(budget)) {}
  TrackAccount(const TrackAccount&) = delete;
  TrackAccount& operator=(const TrackAccount&) = delete;
  ~TrackAccount() { Settle(0); }

  // All that the other scenes leave.
  std::size_t Available() const;
  // What it may grow to. That is never all, so that the largest scene is the first to be refused.
  std::size_t Share() const;

  // Sets aside `bytes` in all until Settle, unless that is over its share. It may wait for other
  // scenes to settle.
  [[nodiscard]] bool Reserve(std::size_t bytes);
  void Settle(std::size_t bytes);

 private:
  const std::shared_ptr<MemoryBudget> budget_;
  std::size_t held_ = 0;
  std::size_t reserved_ = 0;
};

// What one scene's history takes of the budget. For one thread at a time.
class HistoryAccount {
 public:
  explicit HistoryAccount(std::shared_ptr<MemoryBudget> budget) : budget_(std::move(budget)) {}
  HistoryAccount(const HistoryAccount&) = delete;
  HistoryAccount& operator=(const HistoryAccount&) = delete;
  ~HistoryAccount() { Set(0); }

  std::size_t bytes() const { return bytes_; }
  void Set(std::size_t bytes);
  // False if the histories are too large together, and this one has more than an even share. What
  // no lossless subscriber has `awaited` gives way at half the size.
  bool Fits(bool awaited) const;
  // The same for what is only kept in case somebody asks for it.
  bool FitsAsHistory() const;

 private:
  const std::shared_ptr<MemoryBudget> budget_;
  std::size_t bytes_ = 0;
};

}  // namespace radartrack::server
