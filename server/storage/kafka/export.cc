#include "radartrack/server/storage/kafka/export.h"

#include <fmt/core.h>

#include <map>

#include "radartrack/server/storage/kafka/log_reader.h"
#include "radartrack/server/storage/recording/format.h"
#include "radartrack/server/storage/recording/history_tables.h"
#include "radartrack/server/storage/recording/partition.h"

namespace radartrack::cluster {
namespace {

// Writes a log's entries as a data folder's records.
class FolderCopy {
 public:
  explicit FolderCopy(recording::Database& database) : database_(database) {}

  bool Has(std::string_view scene) const { return scenes_.contains(scene); }

  void Add(const Place& place, const LogEntry& entry) {
    auto found = scenes_.find(entry.scene());
    const bool checkpoint = BeginsWithCheckpoint(entry);
    if (found != scenes_.end() &&
        (entry.deleted() || (checkpoint && entry.epoch() != found->second.epoch))) {
      database_.Run("DELETE FROM records WHERE scene = ?", {found->second.id});
      recording::TrimHistory(database_, found->second.id, found->second.position + 1);
      database_.Run("DELETE FROM scenes WHERE id = ?", {found->second.id});
      scenes_.erase(found);
      found = scenes_.end();
    }
    if (found == scenes_.end()) {
      if (!checkpoint) return;
      found = scenes_.emplace(entry.scene(), Begin(entry)).first;
    } else if (checkpoint && entry.unused()) {
      return;  // A second record would make it look used.
    }
    Scene& scene = found->second;
    if (!entry.file_config().empty()) {
      database_.Run("UPDATE scenes SET file_config = ? WHERE id = ?",
                    {entry.file_config(), scene.id});
    }
    if (!entry.history().empty()) {
      recording::WriteHistory(database_, scene.id, scene.position,
                              recording::Decode<recording::v1::HistorySegment>(entry.history()));
    }
    for (const LogEntry::Record& record : entry.records()) {
      recording::WriteRecord(database_, scene.id, ++scene.position,
                             static_cast<recording::RecordKind>(record.kind()), record.body(),
                             place.unix_time_s);
    }
  }

 private:
  struct Scene {
    std::int64_t id = 0;
    std::uint64_t epoch = 0;
    std::int64_t position = 0;
  };

  // A copy gets a new epoch, as a backup does. One that starts past position 1 shows as trimmed.
  Scene Begin(const LogEntry& entry) {
    database_.Run(R"(INSERT INTO scenes (name, epoch)
                     VALUES (CAST(? AS TEXT), (random() & ((1 << 53) - 1)) | 1))",
                  {entry.scene()});
    return {database_.Integer("SELECT last_insert_rowid()"), entry.epoch(), entry.unused() ? 0 : 1};
  }

  recording::Database& database_;
  std::map<std::string, Scene, std::less<>> scenes_;
};

recording::BackupSummary CopyLog(Connection& connection, const std::filesystem::path& file,
                                 std::string_view scene) {
  recording::Database database(file, recording::Database::Mode::kCreate);
  recording::CreateTables(database);
  FolderCopy copy(database);
  database.Change([&] {
    const int first = scene.empty() ? 0 : recording::PartitionOf(scene, connection.partitions());
    for (int i = 0; i < connection.partitions() && !copy.Has(scene); ++i) {
      const int partition = (first + i) % connection.partitions();
      const Span span = connection.Bounds(partition);
      const auto last =
          ReadEntries(connection, partition, span, std::bind_front(&FolderCopy::Add, &copy)).last;
      if (last ? last->recovery_start() >= span.first : span.first == 0) continue;
      Warn("beginning", connection.Name(partition) +
                            " has lost its beginning, so some of its scenes may be missing");
    }
  });
  return {.scenes = recording::ListScenes(database).size(),
          .records = static_cast<std::uint64_t>(database.Integer("SELECT count(*) FROM records"))};
}

}  // namespace

recording::BackupSummary Export(const Location& location, const std::filesystem::path& folder,
                                std::string_view scene) {
  const std::filesystem::path file = folder / recording::kFileName;
  if (std::filesystem::exists(file) || recording::HasWriteAheadLog(file)) {
    throw recording::StorageError(
        fmt::format("{} holds a recording already: name a new folder", folder.string()));
  }
  Connection connection(location, ReadSettings(location), std::nullopt);
  std::filesystem::create_directories(folder);
  // The file gets its name only once it is whole.
  const std::filesystem::path draft = file.string() + ".partial";
  std::filesystem::remove(draft);
  try {
    recording::BackupSummary summary = CopyLog(connection, draft, scene);
    summary.bytes = std::filesystem::file_size(draft);
    std::filesystem::rename(draft, file);
    return summary;
  } catch (...) {
    std::filesystem::remove(draft);
    throw;
  }
}

}  // namespace radartrack::cluster
