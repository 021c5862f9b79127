#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "radartrack/server/storage/scene_store.h"

namespace radartrack::server {

// One scene's part of the store, and when it is due a checkpoint. For one thread at a time.
// Functions throw as the store's do.
class Journal {
 public:
  Journal(std::shared_ptr<SceneStore> store, std::int64_t scene)
      : store_(std::move(store)), scene_(scene) {}

  std::uint64_t LargestCheckpointToRecover() const {
    return store_->LargestCheckpointToRecover(scene_);
  }
  void Recover(const std::function<void(recording::Record)>& apply);
  void Append(recording::RecordKind kind, std::span<const std::string_view> bodies);
  // History goes to the store by itself, but counts towards the next checkpoint.
  void CountHistory(std::size_t bytes) { history_bytes_since_checkpoint_ += bytes; }
  void Delete() { store_->DeleteScene(scene_); }
  void KeepWhole() { store_->KeepWhole(scene_); }

  // Batches share a commit up to this size, since a commit takes its room twice over for a while.
  std::size_t MaxGroupBytes() const { return store_->limit_bytes() / 8; }

  // History is stored once there is this much, and before each checkpoint.
  std::size_t SegmentBytes() const;

  // Whether anything was stored after the last checkpoint.
  bool ahead_of_checkpoint() const { return bytes_since_checkpoint_ > 0; }
  // Any thread may ask these two.
  bool shared() const { return store_->shared(); }
  bool PinsStore() const { return store_->IsPinnedBy(scene_); }
  // True after enough input or time that recovery would be slow or retention coarse. A large scene
  // waits for as much input as its checkpoint weighs, so checkpoints at most double what is stored.
  bool CheckpointDue() const;
  // When a checkpoint falls due if no more input comes. The time is past if one is due already.
  std::chrono::steady_clock::time_point CheckpointDeadline() const;
  // Logs a failure rather than throwing it, as the records before it still hold everything.
  void AppendCheckpoint(const std::function<std::string()>& make);

 private:
  // What a stretch may take of the store.
  double StretchShareBytes() const;
  void Count(recording::RecordKind kind, std::size_t bytes);

  std::shared_ptr<SceneStore> store_;
  std::int64_t scene_;
  std::size_t checkpoint_bytes_ = 0;
  std::size_t bytes_since_checkpoint_ = 0;
  std::size_t history_bytes_since_checkpoint_ = 0;
  std::chrono::steady_clock::time_point checkpoint_time_;
};

}  // namespace radartrack::server
