#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "radartrack/proto/recording/format.h"
#include "radartrack/server/storage/data_folder.h"
#include "radartrack/server/storage/storage_options.h"

namespace radartrack::server {

// The recording in a data folder, as a server writes it.
//
// A write that returns is on disk. One that throws recording::StorageError changed nothing, and
// later ones may succeed. Thread-safe.
class Store {
 public:
  explicit Store(StorageOptions options);

  std::vector<recording::StoredScene> ListScenes() const;
  // Gives a scene's records from its last checkpoint but one. The last would do for its state; the
  // stretch before it brings back the updates that subscribers may yet resume from.
  void Recover(std::int64_t scene, const std::function<void(recording::Record)>& apply) const;

  // Returns the scene's id.
  std::int64_t CreateScene(std::string_view name, std::uint64_t epoch, std::string_view checkpoint);
  void DeleteScene(std::int64_t scene);
  void SetFileConfig(std::int64_t scene, std::string_view config);
  // Adds records, all in one commit.
  void Append(std::int64_t scene, recording::RecordKind kind,
              std::span<const std::string_view> bodies);

  // Removes the oldest records that are past the limits, a checkpoint's stretch at a time, but
  // never those that a scene's state rests on. After a failure, also tries whether writing works
  // again. Logs a failure rather than throwing it.
  void Maintain();

  // Whether a write has failed, and Maintain has not yet found that writing works again.
  bool failing() const { return failing_; }
  // The bytes in use at the last Maintain.
  std::uint64_t used_bytes() const { return used_bytes_; }
  const StorageOptions& options() const { return options_; }

 private:
  void Write(const std::function<void()>& change);
  void MergeLog();
  std::uint64_t MeasureUse();
  bool TrimOldest();
  void Shrink();
  void Probe();

  const StorageOptions options_;
  const DataFolder folder_;
  mutable std::mutex database_mutex_;
  recording::Database database_;
  std::atomic<std::uint64_t> used_bytes_ = 0;
  std::atomic<bool> failing_ = false;
};

}  // namespace radartrack::server
