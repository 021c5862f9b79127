#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/server/storage/recording/format.h"
#include "radartrack/server/storage/recording/history_tables.h"
#include "radartrack/server/storage/storage_options.h"

namespace radartrack::server {

struct StorageReport {
  std::uint64_t used_bytes = 0;
  std::uint64_t free_bytes = 0;       // On its volume.
  std::uint64_t retention_bytes = 0;  // As it was set, or what the volume has room for.
};

// Reads one scene's stored history without holding up its writes. For one thread at a time.
class HistoryReader {
 public:
  virtual ~HistoryReader() = default;

  // These are as recording::ListHistory and recording::ReadHistory.
  virtual std::vector<recording::v1::HistorySpan> List() = 0;
  virtual std::optional<std::vector<std::string>> Read(const recording::v1::HistorySpan& span,
                                                       const recording::BlockFilter& wanted) = 0;
};

// Where scenes' records are kept: a data folder, or a cluster's log. Thread-safe.
//
// A write that returns is stored. After one that throws, a later one succeeds only if the failed
// one changed nothing.
class SceneStore {
 public:
  virtual ~SceneStore() = default;

  virtual std::vector<recording::StoredScene> ListScenes() const = 0;
  // From the one that takes least to recover.
  virtual std::vector<recording::StoredScene> ListScenesBySize() const = 0;
  virtual std::uint64_t LargestCheckpointToRecover(std::int64_t scene) const = 0;
  // Gives a scene's records from its last checkpoint but one. The last would do for its state; the
  // stretch before it brings back the updates that subscribers may yet resume from.
  virtual void Recover(std::int64_t scene,
                       const std::function<void(recording::Record)>& apply) const = 0;
  // Called once the scenes are recovered, for a store that marks its format as a whole.
  virtual void Upgrade() {}

  // Returns the scene's id.
  virtual std::int64_t CreateScene(std::string_view name, std::uint64_t epoch,
                                   std::string_view checkpoint) = 0;
  virtual void DeleteScene(std::int64_t scene) = 0;
  // Exempts a scene from retention, in a store that keeps more than recovery needs.
  virtual void KeepWhole(std::int64_t /*scene*/) {}
  virtual void SetFileConfig(std::int64_t scene, std::string_view config) = 0;
  // Adds records, all in one commit.
  virtual void Append(std::int64_t scene, recording::RecordKind kind,
                      std::span<const std::string_view> bodies) = 0;
  virtual void AppendHistory(std::int64_t scene, recording::v1::HistorySegment segment) = 0;
  // The reader must not outlive the store.
  virtual std::unique_ptr<HistoryReader> OpenHistory(std::int64_t scene) const = 0;
  // Removes what need no longer be kept. Logs a failure rather than throwing it.
  virtual void Maintain() = 0;

  // Whether a quiet scene needs a new checkpoint, so that a log that it shares can be trimmed.
  virtual bool IsPinnedBy(std::int64_t /*scene*/) const { return false; }
  // Whether other servers take over its scenes, and write to it.
  virtual bool shared() const { return false; }
  // The room that it takes, if it is on this server's disk.
  virtual std::optional<StorageReport> Usage() const { return std::nullopt; }
  // Whether no write will ever succeed again.
  virtual bool IsClosed() const { return false; }
  // Why it cannot be written now, or nothing.
  virtual std::string Trouble() const = 0;
  // What messages call it.
  virtual std::string place() const = 0;
  virtual std::uint64_t limit_bytes() const = 0;
  virtual std::size_t scene_count() const = 0;
  virtual const StorageOptions& options() const = 0;
};

}  // namespace radartrack::server
