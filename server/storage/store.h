#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "radartrack/server/storage/data_folder.h"
#include "radartrack/server/storage/recording/format.h"
#include "radartrack/server/storage/retention.h"
#include "radartrack/server/storage/scene_store.h"

namespace radartrack::server {

// The recording in a data folder, as a server writes it.
//
// A write that returns is on disk. One that throws recording::StorageError changed nothing, and
// later ones may succeed. Thread-safe.
class Store : public SceneStore {
 public:
  explicit Store(StorageOptions options);

  std::vector<recording::StoredScene> ListScenes() const override;
  // From the one whose latest checkpoint and later input are the smallest.
  std::vector<recording::StoredScene> ListScenesBySize() const override;
  std::uint64_t LargestCheckpointToRecover(std::int64_t scene) const override;
  void Recover(std::int64_t scene,
               const std::function<void(recording::Record)>& apply) const override;

  // Marks a folder of an older format as today's, so that older releases refuse it rather than
  // misread it. If the disk is full, the first write that succeeds does so.
  void Upgrade() override;

  std::int64_t CreateScene(std::string_view name, std::uint64_t epoch,
                           std::string_view checkpoint) override;
  void DeleteScene(std::int64_t scene) override;
  void KeepWhole(std::int64_t scene) override;
  void SetFileConfig(std::int64_t scene, std::string_view config) override;
  void Append(std::int64_t scene, recording::RecordKind kind,
              std::span<const std::string_view> bodies) override;
  void AppendHistory(std::int64_t scene, recording::v1::HistorySegment segment) override;
  std::unique_ptr<HistoryReader> OpenHistory(std::int64_t scene) const override;

  // Does what retention asks. After a failure, also tries whether writing works again. Logs a
  // failure rather than throwing it.
  void Maintain() override;

  // From a failed write until Maintain finds that writing works again.
  std::string Trouble() const override {
    return failing_ ? "the data folder cannot be written; see the log" : "";
  }
  std::string place() const override { return options_.folder; }
  std::uint64_t limit_bytes() const override { return retention_.limit_bytes(); }
  std::optional<StorageReport> Usage() const override {
    return StorageReport{retention_.used_bytes(), retention_.free_bytes(), limit_bytes()};
  }
  std::size_t scene_count() const override { return scene_count_; }
  const StorageOptions& options() const override { return options_; }

 private:
  std::int64_t RecoveryStart(std::int64_t scene) const;
  void Write(std::uint64_t bytes, const std::function<void()>& change);
  bool StepRetention();
  void Probe();

  const StorageOptions options_;
  const DataFolder folder_;
  mutable std::mutex database_mutex_;
  recording::Database database_;
  mutable Retention retention_;
  bool outdated_;
  std::atomic<std::size_t> scene_count_;
  std::atomic<bool> failing_ = false;
};

}  // namespace radartrack::server
