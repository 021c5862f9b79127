#include "radartrack/server/storage/store.h"

#include <algorithm>
#include <ctime>
#include <map>
#include <utility>

#include "radartrack/server/logging/log.h"

namespace radartrack::server {

namespace {

using recording::RecordKind;

recording::Database OpenForWriting(const std::filesystem::path& file) {
  recording::Database database(file, recording::Database::Mode::kWrite);
  recording::CheckFormat(database);
  database.Run("PRAGMA journal_mode = WAL");
  database.Run("PRAGMA synchronous = FULL");
  database.Run("PRAGMA secure_delete = OFF");
  database.Run("PRAGMA temp_store = MEMORY");
  return database;
}

class FolderHistory final : public HistoryReader {
 public:
  FolderHistory(const std::filesystem::path& file, std::int64_t scene)
      : database_(file, recording::Database::Mode::kRead), scene_(scene) {}

  std::vector<recording::v1::HistorySpan> List() override { return ListHistory(database_, scene_); }
  std::optional<std::vector<std::string>> Read(const recording::v1::HistorySpan& span,
                                               const recording::BlockFilter& wanted) override {
    return ReadHistory(database_, span, wanted);
  }

 private:
  recording::Database database_;  // A connection of its own, which takes no lock of the store's.
  std::int64_t scene_;
};

}  // namespace

Store::Store(StorageOptions options)
    : options_(std::move(options)),
      folder_(options_.folder),
      database_(OpenForWriting(folder_.file())),
      retention_(database_, options_),
      outdated_(recording::HasOlderFormat(database_)),
      scene_count_(ListScenes().size()) {}

std::vector<recording::StoredScene> Store::ListScenes() const {
  const std::scoped_lock lock(database_mutex_);
  return recording::ListScenes(database_);
}

std::vector<recording::StoredScene> Store::ListScenesBySize() const {
  std::vector<recording::StoredScene> scenes = ListScenes();
  const std::scoped_lock lock(database_mutex_);
  std::map<std::int64_t, std::int64_t> bytes;
  for (const recording::StoredScene& scene : scenes) {
    try {
      bytes[scene.id] = database_.Integer(R"(
          SELECT sum(length(body)) FROM records WHERE scene = ?1 AND position >= (
            SELECT max(position) FROM records WHERE scene = ?1 AND kind = 2))",
                                          {scene.id});
    } catch (const recording::StorageError&) {
      bytes[scene.id] = 0;  // Its recovery will name the damage.
    }
  }
  std::ranges::stable_sort(scenes, {}, [&](const auto& scene) { return bytes.at(scene.id); });
  return scenes;
}

std::uint64_t Store::LargestCheckpointToRecover(std::int64_t scene) const {
  const std::scoped_lock lock(database_mutex_);
  return database_.Integer(
      "SELECT max(length(body)) FROM records WHERE scene = ? AND kind = 2 AND position >= ?",
      {scene, RecoveryStart(scene)});
}

void Store::Recover(std::int64_t scene, const std::function<void(recording::Record)>& apply) const {
  std::unique_lock lock(database_mutex_);
  // Other scenes write meanwhile, which must not trim what is still to be read.
  retention_.KeepWhole(scene);
  const std::int64_t first = RecoveryStart(scene);
  const std::int64_t last = recording::LastPosition(database_, scene);
  if (first == 0 || last < first) database_.ThrowDamaged("a scene has no checkpoint");
  for (std::int64_t position = first; position <= last; ++position) {
    recording::Record record = recording::ReadRecord(database_, scene, position);
    lock.unlock();
    apply(std::move(record));
    lock.lock();
  }
  retention_.AllowTrimming(scene);
}

void Store::Upgrade() {
  try {
    if (outdated_) Write(0, [] {});
  } catch (const recording::StorageError& error) {
    LogWarning("storage",
               std::string("the upgrade of the data folder is put off: ") + error.what());
  }
}

std::int64_t Store::CreateScene(std::string_view name, std::uint64_t epoch,
                                std::string_view checkpoint) {
  std::int64_t scene = 0;
  Write(checkpoint.size(), [&] {
    database_.Run("INSERT INTO scenes (name, epoch) VALUES (CAST(? AS TEXT), ?)",
                  {name, static_cast<std::int64_t>(epoch)});
    scene = database_.Integer("SELECT last_insert_rowid()");
    recording::WriteRecord(database_, scene, 1, RecordKind::kCheckpoint, checkpoint,
                           std::time(nullptr));
  });
  ++scene_count_;
  return scene;
}

void Store::DeleteScene(std::int64_t scene) {
  const std::scoped_lock lock(database_mutex_);
  retention_.RemoveScene(scene);
  --scene_count_;
}

void Store::KeepWhole(std::int64_t scene) {
  const std::scoped_lock lock(database_mutex_);
  retention_.KeepWhole(scene);
}

void Store::SetFileConfig(std::int64_t scene, std::string_view config) {
  Write(config.size(), [&] {
    database_.Run("UPDATE scenes SET file_config = ? WHERE id = ?", {config, scene});
  });
}

void Store::Append(std::int64_t scene, RecordKind kind, std::span<const std::string_view> bodies) {
  std::uint64_t bytes = 0;
  for (const std::string_view body : bodies) bytes += body.size();
  Write(bytes, [&] {
    std::int64_t position = recording::LastPosition(database_, scene);
    for (const std::string_view body : bodies) {
      recording::WriteRecord(database_, scene, ++position, kind, body, std::time(nullptr));
    }
  });
}

void Store::AppendHistory(std::int64_t scene, recording::v1::HistorySegment segment) {
  Write(segment.ByteSizeLong(), [&] {
    recording::WriteHistory(database_, scene, recording::LastPosition(database_, scene),
                            std::move(segment));
  });
}

std::unique_ptr<HistoryReader> Store::OpenHistory(std::int64_t scene) const {
  return std::make_unique<FolderHistory>(folder_.file(), scene);
}

void Store::Maintain() {
  try {
    while (StepRetention()) {
    }
    if (failing_) Probe();
  } catch (const recording::StorageError& error) {
    LogWarning("storage", error.what());
  }
}

std::int64_t Store::RecoveryStart(std::int64_t scene) const {
  return database_.Integer(R"(
      SELECT min(position) FROM (
        SELECT position FROM records WHERE scene = ? AND kind = 2 ORDER BY position DESC LIMIT 2))",
                           {scene});
}

void Store::Write(std::uint64_t bytes, const std::function<void()>& change) {
  const std::scoped_lock lock(database_mutex_);
  try {
    // A merged log is written again from its start, which may be all the room that is needed.
    if (failing_) database_.Run("PRAGMA wal_checkpoint(PASSIVE)");
    retention_.MakeRoom(bytes);
    database_.Change([&] {
      if (outdated_) recording::RaiseFormat(database_);
      change();
    });
    if (std::exchange(outdated_, false)) {
      LogInfo("the data folder was upgraded to format " +
              std::to_string(recording::kFormatVersion) + ", which earlier releases do not open");
    }
  } catch (const recording::StorageError& error) {
    if (!failing_.exchange(true)) LogError(std::string("cannot store input: ") + error.what());
    throw;
  }
}

// The lock is let go between steps, so that input does not wait for them all.
bool Store::StepRetention() {
  const std::scoped_lock lock(database_mutex_);
  return retention_.Step();
}

// A server that is not ready may be sent nothing, so it has to find out by itself.
void Store::Probe() {
  const std::int64_t bytes = std::min<std::uint64_t>(1 << 20, retention_.limit_bytes() / 4);
  Write(bytes, [&] {
    database_.Run("REPLACE INTO records VALUES (0, 0, 0, 0, 0, randomblob(?))", {bytes});
  });
  Write(0, [&] { database_.Run("DELETE FROM records WHERE scene = 0"); });
  if (failing_.exchange(false)) LogInfo("input can be stored again");
}

}  // namespace radartrack::server
