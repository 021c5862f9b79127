#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <set>

#include "radartrack/server/storage/recording/database.h"
#include "radartrack/server/storage/storage_options.h"
#include "radartrack/server/storage/volume.h"

namespace radartrack::server {

// Keeps a recording within its limits of size and age, and within its volume.
//
// It removes a scene's records from one checkpoint up to the next, a stretch at a time, and never
// those that the scene's state rests on. The sizes may be read on any thread. The rest is for one
// thread at a time, and throws recording::StorageError.
class Retention {
 public:
  // Warns if the volume is too small for the options.
  Retention(recording::Database& database, const StorageOptions& options);

  // Trims until the volume has room for a write of `bytes`.
  void MakeRoom(std::uint64_t bytes);
  // Does one short piece of the work that is due, or else returns false.
  bool Step();
  void RemoveScene(std::int64_t scene);
  void KeepWhole(std::int64_t scene) { kept_whole_.insert(scene); }
  void AllowTrimming(std::int64_t scene) { kept_whole_.erase(scene); }

  std::uint64_t used_bytes() const { return used_bytes_; }
  std::uint64_t free_bytes() const { return free_bytes_; }
  // The limit of size in force.
  std::uint64_t limit_bytes() const { return limit_bytes_; }

 private:
  std::uint64_t LogBytes() const;
  std::uint64_t FileRoom(std::uint64_t write_bytes) const;
  void Measure();
  bool TrimOldest(bool too_large);
  bool Shrink(std::uint64_t room_bytes);
  void Free(const std::function<void()>& change);

  recording::Database& database_;
  const StorageOptions& options_;
  Volume volume_;
  std::set<std::int64_t> kept_whole_;
  std::chrono::steady_clock::time_point next_age_check_;
  std::uint64_t page_bytes_;
  std::uint64_t log_pages_ = 0;
  std::uint64_t file_bytes_ = 0;
  std::atomic<std::uint64_t> used_bytes_ = 0;
  std::atomic<std::uint64_t> free_bytes_ = 0;
  std::atomic<std::uint64_t> limit_bytes_ = 0;
};

}  // namespace radartrack::server
