#include "radartrack/server/storage/kafka/import.h"

#include <dirent.h>
#include <fmt/core.h>
#include <sys/file.h>

#include <chrono>
#include <condition_variable>
#include <thread>

#include "radartrack/server/storage/kafka/log_writer.h"
#include "radartrack/server/storage/recording/format.h"
#include "radartrack/server/storage/recording/partition.h"

namespace radartrack::cluster {
namespace {

constexpr int kImportAttempts = 5;

// While it lives, the partition's owner knows that it was fenced, and waits before it claims again.
class Borrowing {
 public:
  Borrowing(Connection& connection, int partition, std::int64_t term)
      : thread_([&connection, partition, term](const std::stop_token& stop) {
          recording::v1::ServerReport report;
          report.set_address("(import)");
          report.add_partitions()->set_number(partition);
          report.mutable_partitions(0)->set_term(term);
          std::mutex mutex;
          std::unique_lock lock(mutex);
          std::condition_variable_any sleeper;
          do {
            connection.Announce(report);
            sleeper.wait_for(lock, stop, std::chrono::milliseconds(400), [] { return false; });
          } while (!stop.stop_requested());
          report.clear_partitions();
          connection.Announce(report);
          connection.Flush();
        }) {}

 private:
  std::jthread thread_;
};

LogEntry LatestState(const recording::Database& database, const recording::StoredScene& scene) {
  const std::int64_t first = database.Integer(
      "SELECT max(position) FROM records WHERE scene = ? AND kind = 2", {scene.id});
  const std::int64_t last = recording::LastPosition(database, scene.id);
  if (first == 0) database.ThrowDamaged("a scene has no checkpoint");
  LogEntry entry;
  entry.set_scene(scene.name);
  entry.set_epoch(scene.epoch);
  entry.set_file_config(scene.file_config);
  entry.set_unused(last == 1);
  for (std::int64_t position = first; position <= last; ++position) {
    recording::Record record = recording::ReadRecord(database, scene.id, position);
    LogEntry::Record& added = *entry.add_records();
    added.set_kind(static_cast<std::uint32_t>(record.kind));
    added.set_body(std::move(record.body));
  }
  return entry;
}

bool MoveScene(const std::shared_ptr<Connection>& connection, const LogEntry& scene) {
  const int partition = recording::PartitionOf(scene.scene(), connection->partitions());
  LogWriter writer(connection, partition);
  const Borrowing borrowing(*connection, partition, writer.term());
  std::uint64_t epoch = 0;  // Of the cluster's scene of that name.
  bool used = false;
  const std::int64_t start = writer.CatchUp([&](const Place&, const LogEntry& entry) {
    if (entry.scene() != scene.scene()) return;
    if (entry.deleted() || BeginsWithCheckpoint(entry)) epoch = entry.epoch();
    if (entry.deleted() || !entry.records().empty()) used = !entry.deleted() && !entry.unused();
  });
  if (epoch == scene.epoch() || (used && scene.unused())) return false;
  if (used) {
    throw std::runtime_error(fmt::format(
        "the cluster has a scene {:?} with input of its own: delete it in one of the two places",
        scene.scene()));
  }
  writer.Append(scene, start);
  return true;
}

}  // namespace

void Import(const std::filesystem::path& folder, const Location& location, int partitions,
            const std::function<void(const std::string&, bool)>& on_scene) {
  const Owned<DIR, closedir> lock(opendir(folder.c_str()));
  if (!lock || !std::filesystem::exists(folder / recording::kFileName)) {
    throw recording::StorageError(
        fmt::format("{} is no data folder: it has no {}", folder.string(), recording::kFileName));
  }
  // Cursors stay good, so the scenes must not go on in both places.
  if (flock(dirfd(lock.get()), LOCK_EX | LOCK_NB) != 0) {
    throw recording::StorageError(
        fmt::format("a server is using {}: stop it, or import a backup", folder.string()));
  }
  const recording::Database database(folder / recording::kFileName,
                                     recording::Database::Mode::kRead);
  recording::CheckFormat(database);
  const auto connection =
      std::make_shared<Connection>(location, ReadSettings(location), partitions);
  for (const recording::StoredScene& scene : recording::ListScenes(database)) {
    const LogEntry entry = LatestState(database, scene);
    for (int attempt = 1;; ++attempt) {
      try {
        CheckPartitions(*connection);
        on_scene(scene.name, MoveScene(connection, entry));
        break;
      } catch (const Outage&) {
        if (attempt == kImportAttempts) throw;
        std::this_thread::sleep_for(std::chrono::milliseconds(200 * attempt));
      }
    }
  }
}

}  // namespace radartrack::cluster
