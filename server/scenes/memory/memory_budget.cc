#include "radartrack/server/scenes/memory/memory_budget.h"

#include <malloc.h>

#include <algorithm>
#include <utility>

namespace radartrack::server {
namespace {

// The program itself, its threads, its connections and SQLite's cache.
constexpr std::size_t kProgramBytes = 64'000'000;
constexpr std::size_t kSharedHistoryBytes = 128'000'000;
constexpr std::size_t kWorthReturningBytes = 32'000'000;

std::size_t QueuePart(std::size_t budget) { return budget / 16; }

std::size_t Remainder(std::size_t whole, std::size_t part) { return whole - std::min(whole, part); }

}  // namespace

MemoryBudget::MemoryBudget(std::size_t bytes, bool shared)
    : bytes_(bytes),
      for_scenes_(bytes - std::min(kProgramBytes, bytes / 2) - QueuePart(bytes)),
      shared_(shared) {}

bool MemoryBudget::QueuesHaveRoom() const { return queued_ < QueuePart(bytes_); }

void MemoryBudget::ReturnFreedMemory() {
  const std::size_t used = held_ + history_;
  peak_ = std::max(peak_, used);
  if (peak_ - used < std::max(kWorthReturningBytes, bytes_ / 16)) return;
  peak_ = used;
  malloc_trim(0);
}

std::size_t TrackAccount::Available() const {
  return Remainder(budget_->for_scenes_, budget_->held_ - held_);
}

std::size_t TrackAccount::Share() const { return std::max(held_, Available() / 8 * 7); }

bool TrackAccount::Reserve(std::size_t bytes) {
  if (bytes <= held_) return true;
  std::unique_lock lock(budget_->mutex_);
  budget_->settled_.wait(
      lock, [&] { return bytes > Share() || budget_->reserved_ + bytes <= Available(); });
  if (bytes > Share()) return false;
  reserved_ = bytes - held_;
  budget_->reserved_ += reserved_;
  return true;
}

void TrackAccount::Settle(std::size_t bytes) {
  const std::scoped_lock lock(budget_->mutex_);
  budget_->held_ += bytes - std::exchange(held_, bytes);
  budget_->reserved_ -= std::exchange(reserved_, 0);
  budget_->settled_.notify_all();
}

void HistoryAccount::Set(std::size_t bytes) {
  if (bytes_ == 0 && bytes > 0) ++budget_->histories_;
  if (bytes_ > 0 && bytes == 0) --budget_->histories_;
  budget_->history_ += bytes - std::exchange(bytes_, bytes);
}

bool HistoryAccount::Fits(bool awaited) const {
  const MemoryBudget& all = *budget_;
  const std::size_t left = Remainder(all.for_scenes_, all.held_ + all.reserved_);
  const std::size_t limit = std::clamp(left, all.bytes_ / 32, all.bytes_ / 4) / (awaited ? 1 : 2);
  return all.history_ <= limit || bytes_ * all.histories_ <= limit;
}

bool HistoryAccount::FitsAsHistory() const {
  return Fits(false) && (!budget_->shared_ || bytes_ <= kSharedHistoryBytes);
}

}  // namespace radartrack::server
