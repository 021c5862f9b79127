#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <string>

#include "radartrack/server/cluster/scene_index.h"
#include "radartrack/server/storage/kafka/log_writer.h"
#include "radartrack/server/storage/scene_store.h"

namespace radartrack::server {

// The scenes of one partition of a cluster's log, for one term of their owner.
//
// A write that fails may have been stored all the same. So it throws Refusal, as do all that
// follow, and the way on is a new store, which reads what the log really holds.
class KafkaStore : public SceneStore {
 public:
  // Claims the partition. This and CatchUp throw as cluster::LogWriter does.
  KafkaStore(const std::shared_ptr<cluster::Connection>& connection, int partition,
             StorageOptions options);
  // Finds the scenes. Call it once, first. `known_end` is how far this server has seen the
  // partition reach. It returns true if Kafka has lost the partition's end, and the scenes then
  // have new epochs.
  bool CatchUp(std::int64_t known_end);

  std::int64_t term() const { return writer_.term(); }
  // Roughly how many messages must still be read before the scenes are recovered.
  std::uint64_t lag_messages() const { return lag_messages_; }
  // The last that it has written.
  std::int64_t recovery_start() const { return written_start_; }
  std::int64_t end() const { return writer_.end(); }
  std::uint64_t position() const { return writer_.position(); }
  // Whether a write has found a later claim.
  bool fenced() const { return fenced_; }
  // Tells it that the log has been trimmed up to this offset.
  void NoteFirstOffset(std::int64_t offset) { first_offset_ = offset; }
  // Refuses all writes from here on.
  void Close() { closed_ = true; }

  std::vector<recording::StoredScene> ListScenes() const override;
  std::vector<recording::StoredScene> ListScenesBySize() const override;
  std::uint64_t LargestCheckpointToRecover(std::int64_t scene) const override;
  void Recover(std::int64_t scene,
               const std::function<void(recording::Record)>& apply) const override;
  std::int64_t CreateScene(std::string_view name, std::uint64_t epoch,
                           std::string_view checkpoint) override;
  void DeleteScene(std::int64_t scene) override;
  void SetFileConfig(std::int64_t scene, std::string_view config) override;
  void Append(std::int64_t scene, recording::RecordKind kind,
              std::span<const std::string_view> bodies) override;
  void AppendHistory(std::int64_t scene, recording::v1::HistorySegment segment) override;
  std::unique_ptr<HistoryReader> OpenHistory(std::int64_t scene) const override;
  void Maintain() override {}  // A LogTrimmer does it, where waiting for Kafka holds up no scene.

  bool IsPinnedBy(std::int64_t scene) const override;
  bool shared() const override { return true; }
  bool IsClosed() const override { return closed_; }
  std::string Trouble() const override;
  std::string place() const override { return connection_->Name(partition_); }
  std::uint64_t limit_bytes() const override { return options_.retention_mb * 1e6; }
  std::size_t scene_count() const override;
  const StorageOptions& options() const override { return options_; }

 private:
  class LogHistory;

  cluster::LogEntry NewEntry(std::int64_t scene, bool for_checkpoint = false) const;
  void Renew(const recording::StoredScene& scene);
  void Commit(const cluster::LogEntry& entry);

  const std::shared_ptr<cluster::Connection> connection_;
  const int partition_;
  const StorageOptions options_;
  mutable std::atomic<bool> closed_ = false;
  std::atomic<bool> fenced_ = false;
  std::atomic<std::int64_t> written_start_ = 0;
  std::atomic<std::int64_t> first_offset_ = 0;
  mutable std::atomic<std::uint64_t> lag_messages_ = 0;

  std::mutex write_mutex_;  // Held while Kafka is awaited, so that `mutex_` need not be.
  cluster::LogWriter writer_;
  mutable std::mutex mutex_;
  SceneIndex index_;
};

}  // namespace radartrack::server
