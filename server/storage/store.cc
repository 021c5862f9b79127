#include "radartrack/server/storage/store.h"

#include <ctime>
#include <utility>

#include "radartrack/server/logging/log.h"

namespace radartrack::server {

using recording::RecordKind;

Store::Store(StorageOptions options)
    : options_(std::move(options)),
      folder_(options_.folder),
      database_(folder_.file(), recording::Database::Mode::kWrite) {
  recording::CheckFormat(database_);
  database_.Run("PRAGMA journal_mode = WAL");
  database_.Run("PRAGMA synchronous = FULL");
  database_.Run("PRAGMA journal_size_limit = 16777216");
  database_.Run("PRAGMA secure_delete = OFF");
  database_.Run("PRAGMA temp_store = MEMORY");
}

std::vector<recording::StoredScene> Store::ListScenes() const {
  const std::scoped_lock lock(database_mutex_);
  return recording::ListScenes(database_);
}

void Store::Recover(std::int64_t scene, const std::function<void(recording::Record)>& apply) const {
  const std::scoped_lock lock(database_mutex_);
  const std::int64_t first = database_.Integer(R"(
      SELECT min(position) FROM (
        SELECT position FROM records WHERE scene = ? AND kind = 2 ORDER BY position DESC LIMIT 2))",
                                               {scene});
  const std::int64_t last = recording::LastPosition(database_, scene);
  if (first == 0 || last < first) database_.ThrowDamaged("a scene has no checkpoint");
  for (std::int64_t position = first; position <= last; ++position) {
    apply(recording::ReadRecord(database_, scene, position));
  }
}

std::int64_t Store::CreateScene(std::string_view name, std::uint64_t epoch,
                                std::string_view checkpoint) {
  std::int64_t scene = 0;
  Write([&] {
    database_.Run("INSERT INTO scenes (name, epoch) VALUES (CAST(? AS TEXT), ?)",
                  {name, static_cast<std::int64_t>(epoch)});
    scene = database_.Integer("SELECT last_insert_rowid()");
    recording::WriteRecord(database_, scene, 1, RecordKind::kCheckpoint, checkpoint,
                           std::time(nullptr));
  });
  return scene;
}

void Store::DeleteScene(std::int64_t scene) {
  Write([&] {
    database_.Run("DELETE FROM records WHERE scene = ?", {scene});
    database_.Run("DELETE FROM scenes WHERE id = ?", {scene});
  });
}

void Store::SetFileConfig(std::int64_t scene, std::string_view config) {
  Write([&] { database_.Run("UPDATE scenes SET file_config = ? WHERE id = ?", {config, scene}); });
}

void Store::Append(std::int64_t scene, RecordKind kind, std::span<const std::string_view> bodies) {
  Write([&] {
    std::int64_t position = recording::LastPosition(database_, scene);
    for (const std::string_view body : bodies) {
      recording::WriteRecord(database_, scene, ++position, kind, body, std::time(nullptr));
    }
  });
}

void Store::Maintain() {
  try {
    if (failing_) MergeLog();
    while (TrimOldest()) {
    }
    Shrink();
    if (failing_) Probe();
  } catch (const recording::StorageError& error) {
    LogWarning("storage", error.what());
  }
}

void Store::Write(const std::function<void()>& change) {
  const std::scoped_lock lock(database_mutex_);
  try {
    recording::Database::Transaction transaction(database_);
    change();
    transaction.Commit();
  } catch (const recording::StorageError& error) {
    if (!failing_.exchange(true)) LogError(std::string("cannot store input: ") + error.what());
    throw;
  }
  database_.MergeLogOnClose();
}

// A merged log is written again from its start, which makes room for trimming on a full disk.
void Store::MergeLog() {
  const std::scoped_lock lock(database_mutex_);
  database_.Run("PRAGMA wal_checkpoint(PASSIVE)");
}

std::uint64_t Store::MeasureUse() {
  const std::int64_t pages =
      database_.Integer("PRAGMA page_count") - database_.Integer("PRAGMA freelist_count");
  return used_bytes_ = pages * database_.Integer("PRAGMA page_size");
}

bool Store::TrimOldest() {
  std::int64_t scene = 0;
  std::int64_t new_start = 0;
  {
    const std::scoped_lock lock(database_mutex_);
    const bool too_large = MeasureUse() > options_.retention_mb * 1e6;
    // Of each scene's second checkpoint, the oldest: nothing before it is younger than it is.
    auto oldest = database_.Query(R"(
        SELECT scene, position, unix_time_s FROM scenes CROSS JOIN records
        ON scene = id AND position = (
          SELECT position FROM records WHERE scene = id AND kind = 2 ORDER BY position LIMIT 1, 1)
        ORDER BY unix_time_s LIMIT 1)");
    if (!oldest.Next()) return false;
    const bool too_old = std::time(nullptr) - oldest.Integer(2) > options_.retention_hours * 3600;
    if (!too_large && !too_old) return false;
    scene = oldest.Integer(0);
    new_start = oldest.Integer(1);
  }
  Write([&] {
    database_.Run("DELETE FROM records WHERE scene = ? AND position < ?", {scene, new_start});
  });
  return true;
}

// Free pages are used again, so they are given back only when there are many.
void Store::Shrink() {
  const std::scoped_lock lock(database_mutex_);
  if (database_.Integer("PRAGMA freelist_count") * 2 > database_.Integer("PRAGMA page_count")) {
    database_.Run("PRAGMA incremental_vacuum(4096)");
  }
}

// A server that is not ready may be sent nothing, so it has to find out by itself.
void Store::Probe() {
  Write([&] { database_.Run("REPLACE INTO records VALUES (0, 0, 0, 0, 0, randomblob(1 << 20))"); });
  Write([&] { database_.Run("DELETE FROM records WHERE scene = 0"); });
  if (failing_.exchange(false)) LogInfo("input can be stored again");
}

}  // namespace radartrack::server
