#include "radartrack/server/cluster/kafka_store.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "radartrack/server/logging/log.h"
#include "radartrack/server/scenes/refusal.h"

namespace radartrack::server {
namespace {

void AddRecord(recording::RecordKind kind, std::string_view body, cluster::LogEntry& entry) {
  cluster::LogEntry::Record& record = *entry.add_records();
  record.set_kind(static_cast<std::uint32_t>(kind));
  record.set_body(body.data(), body.size());
}

}  // namespace

class KafkaStore::LogHistory final : public HistoryReader {
 public:
  LogHistory(const KafkaStore& store, std::int64_t scene) : store_(store), scene_(scene) {}

  std::vector<recording::v1::HistorySpan> List() override {
    std::unique_lock lock(store_.mutex_);
    const auto scene = store_.index_.scenes().find(scene_);
    if (scene == store_.index_.scenes().end() || scene->second.history.empty()) return {};
    std::vector<recording::v1::HistorySpan> spans = scene->second.history;
    lock.unlock();
    const std::int64_t first = FirstOffset();
    std::erase_if(spans, [first](const auto& span) { return span.place() < first; });
    return spans;
  }

  std::optional<std::vector<std::string>> Read(const recording::v1::HistorySpan& span,
                                               const recording::BlockFilter& wanted) override {
    std::vector<std::string> bodies;
    const auto take = [&](const cluster::Place&, const cluster::LogEntry& entry) {
      auto segment = recording::Decode<recording::v1::HistorySegment>(entry.history());
      for (auto& block : *segment.mutable_blocks()) {
        if (wanted(block)) bodies.push_back(std::move(*block.mutable_body()));
      }
    };
    try {
      cluster::ReadEntries(*store_.connection_, store_.partition_, {span.place(), span.end_place()},
                           take);
    } catch (const cluster::Outage& outage) {
      if (span.place() < FirstOffset()) return std::nullopt;
      throw Refusal(Refusal::Kind::kUnavailable, outage.what());
    }
    return bodies;
  }

 private:
  std::int64_t FirstOffset() const try {
    return store_.connection_->Bounds(store_.partition_).first;
  } catch (const cluster::Outage& outage) {
    throw Refusal(Refusal::Kind::kUnavailable, outage.what());
  }

  const KafkaStore& store_;
  std::int64_t scene_;
};

KafkaStore::KafkaStore(const std::shared_ptr<cluster::Connection>& connection, int partition,
                       StorageOptions options)
    : connection_(connection),
      partition_(partition),
      options_(std::move(options)),
      writer_(connection, partition) {}

bool KafkaStore::CatchUp(std::int64_t known_end) {
  writer_.CatchUp([this](const cluster::Place& place, const cluster::LogEntry& entry) {
    const std::scoped_lock lock(mutex_);
    index_.Note(place, entry);
    lag_messages_ = term() - index_.RecoveryStart().value_or(term());
  });
  const bool lost = writer_.follows_loss() || term() < known_end;
  for (const recording::StoredScene& scene :
       lost ? ListScenes() : std::vector<recording::StoredScene>())
    Renew(scene);
  Commit({});  // So that the next owner finds the recovery start just before its claim.
  return lost;
}

// The scene will number other updates as it numbered the lost ones. So it is written again under a
// new epoch, which no subscriber's cursor has.
void KafkaStore::Renew(const recording::StoredScene& scene) {
  constexpr std::uint64_t kLastEpoch = (1ULL << 53) - 1;
  cluster::LogEntry entry = NewEntry(scene.id, /*for_checkpoint=*/true);
  entry.set_epoch(1 + (scene.epoch + std::chrono::system_clock::now().time_since_epoch().count()) %
                          kLastEpoch);
  Recover(scene.id, [&](const recording::Record& record) {
    if (record.kind == recording::RecordKind::kCheckpoint) entry.clear_records();
    AddRecord(record.kind, record.body, entry);
  });
  Commit(entry);
}

std::vector<recording::StoredScene> KafkaStore::ListScenes() const {
  const std::scoped_lock lock(mutex_);
  std::vector<recording::StoredScene> scenes;
  scenes.reserve(index_.scenes().size());
  for (const auto& [id, scene] : index_.scenes()) scenes.push_back(scene.stored);
  return scenes;
}

std::vector<recording::StoredScene> KafkaStore::ListScenesBySize() const {
  std::vector<recording::StoredScene> scenes = ListScenes();
  std::ranges::sort(scenes, {},
                    [this](const auto& scene) { return LargestCheckpointToRecover(scene.id); });
  return scenes;
}

std::uint64_t KafkaStore::LargestCheckpointToRecover(std::int64_t scene) const {
  const std::scoped_lock lock(mutex_);
  return std::ranges::max(index_.scenes().at(scene).stretches, {},
                          &SceneIndex::Stretch::checkpoint_bytes)
      .checkpoint_bytes;
}

// The records are read again rather than kept, so only one entry at a time is in memory.
void KafkaStore::Recover(std::int64_t scene,
                         const std::function<void(recording::Record)>& apply) const {
  std::unique_lock lock(mutex_);
  const std::string name = index_.scenes().at(scene).stored.name;
  const cluster::Span span{index_.scenes().at(scene).stretches.front().place.offset, writer_.end()};
  lock.unlock();
  const auto visit = [&](const cluster::Place& place, cluster::LogEntry& entry) {
    lag_messages_ = span.end - place.offset;
    if (entry.scene() != name) return;
    for (cluster::LogEntry::Record& record : *entry.mutable_records()) {
      apply({static_cast<recording::RecordKind>(record.kind()), std::move(*record.mutable_body())});
    }
  };
  try {
    cluster::ReadEntries(*connection_, partition_, span, visit);
  } catch (const cluster::Outage& outage) {
    closed_ = true;  // A scene that was just created would be in the log, and not running.
    throw Refusal(Refusal::Kind::kUnavailable, outage.what());
  }
}

std::int64_t KafkaStore::CreateScene(std::string_view name, std::uint64_t epoch,
                                     std::string_view checkpoint) {
  cluster::LogEntry entry;
  entry.set_scene(std::string(name));
  entry.set_epoch(epoch);
  entry.set_unused(true);
  AddRecord(recording::RecordKind::kCheckpoint, checkpoint, entry);
  Commit(entry);
  const std::scoped_lock lock(mutex_);
  return index_.IdOf(entry.scene());
}

void KafkaStore::DeleteScene(std::int64_t scene) {
  cluster::LogEntry entry = NewEntry(scene);
  entry.set_deleted(true);
  Commit(entry);
}

void KafkaStore::SetFileConfig(std::int64_t scene, std::string_view config) {
  cluster::LogEntry entry = NewEntry(scene);
  entry.set_file_config(std::string(config));
  Commit(entry);
}

void KafkaStore::Append(std::int64_t scene, recording::RecordKind kind,
                        std::span<const std::string_view> bodies) {
  cluster::LogEntry entry = NewEntry(scene, kind == recording::RecordKind::kCheckpoint);
  for (const std::string_view body : bodies) AddRecord(kind, body, entry);
  Commit(entry);
}

void KafkaStore::AppendHistory(std::int64_t scene, recording::v1::HistorySegment segment) {
  cluster::LogEntry entry = NewEntry(scene);
  entry.add_history_spans(segment.span().SerializeAsString());
  entry.set_history(segment.SerializeAsString());
  Commit(entry);
}

std::unique_ptr<HistoryReader> KafkaStore::OpenHistory(std::int64_t scene) const {
  return std::make_unique<LogHistory>(*this, scene);
}

bool KafkaStore::IsPinnedBy(std::int64_t scene) const {
  const std::scoped_lock lock(mutex_);
  return !closed_ && index_.IsPinnedBy(scene, position());
}

std::string KafkaStore::Trouble() const {
  return closed_ ? "this server cannot write to Kafka now; see its log" : "";
}

std::size_t KafkaStore::scene_count() const {
  const std::scoped_lock lock(mutex_);
  return index_.scenes().size();
}

// A reader may begin at any checkpoint, so each says all that is known of its scene.
cluster::LogEntry KafkaStore::NewEntry(std::int64_t scene, bool for_checkpoint) const {
  const std::scoped_lock lock(mutex_);
  const SceneIndex::Scene& known = index_.scenes().at(scene);
  cluster::LogEntry entry;
  entry.set_scene(known.stored.name);
  if (for_checkpoint) {
    entry.set_epoch(known.stored.epoch);
    entry.set_file_config(known.stored.file_config);
    entry.set_unused(known.unused);
    for (const auto& span : known.history) {
      if (span.place() >= first_offset_) entry.add_history_spans(span.SerializeAsString());
    }
  }
  return entry;
}

void KafkaStore::Commit(const cluster::LogEntry& entry) {
  const std::scoped_lock writing(write_mutex_);
  if (closed_) throw Refusal(Refusal::Kind::kUnavailable, Trouble());
  const auto fail = [this](const std::exception& error) {
    Close();
    LogWarning("cluster write", error.what());
    throw Refusal(Refusal::Kind::kUnavailable, error.what());
  };
  try {
    // Only a holder of `write_mutex_` changes the index by now.
    const std::int64_t start = index_.RecoveryStart().value_or(term());
    const cluster::Place place = writer_.Append(entry, start);
    written_start_ = start;
    const std::scoped_lock lock(mutex_);
    index_.Note(place, entry);
  } catch (const cluster::Fenced& error) {
    fenced_ = true;
    fail(error);
  } catch (const std::exception& error) {
    fail(error);
  }
}

}  // namespace radartrack::server
