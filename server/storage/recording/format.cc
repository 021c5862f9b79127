#include "radartrack/server/storage/recording/format.h"

#include <fmt/core.h>
#include <zlib.h>

#include "radartrack/proto/conversion.h"

namespace radartrack::recording {
namespace {

constexpr std::int64_t kApplicationId = 0x5254524b;  // "RTRK"

// SQLite checks its own structure, but not the bytes that it holds.
std::int64_t Checksum(std::int64_t position, std::int64_t kind, std::string_view body) {
  const auto seed = static_cast<std::uint32_t>(position * 4 + kind);
  return crc32_z(seed, reinterpret_cast<const Bytef*>(body.data()), body.size());
}

}  // namespace

void CreateTables(Database& database) {
  database.Run("PRAGMA page_size = 8192");
  database.Run("PRAGMA auto_vacuum = INCREMENTAL");
  Database::Transaction transaction(database);
  database.Run(fmt::format("PRAGMA application_id = {}", kApplicationId));
  RaiseFormat(database);
  database.Run(R"(CREATE TABLE scenes (
    id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, epoch INTEGER NOT NULL,
    file_config BLOB NOT NULL DEFAULT x''))");
  database.Run(R"(CREATE TABLE records (
    scene INTEGER NOT NULL, position INTEGER NOT NULL, kind INTEGER NOT NULL,
    unix_time_s INTEGER NOT NULL, checksum INTEGER NOT NULL, body BLOB NOT NULL,
    UNIQUE (scene, position)))");
  database.Run("CREATE INDEX checkpoints ON records (scene, position, unix_time_s) WHERE kind = 2");
  transaction.Commit();
}

bool MayBeRecording(std::string_view header) {
  constexpr std::size_t kSchemaChangesAt = 40;
  constexpr std::size_t kApplicationIdAt = 68;
  // A new recording has its id and its tables only in the write-ahead log.
  const bool blank = header.substr(kSchemaChangesAt, 4) == std::string(4, '\0');
  return header.starts_with("SQLite format 3") &&
         (blank || header.substr(kApplicationIdAt, 4) == "RTRK");
}

void CheckFormat(const Database& database) {
  if (database.Integer("PRAGMA application_id") != kApplicationId) {
    database.ThrowDamaged("it is empty, or is not a radartrack recording");
  }
  const std::int64_t version = database.Integer("PRAGMA user_version");
  if (version < 1) database.ThrowDamaged("it has no format version");
  if (version > kFormatVersion) {
    throw StorageError(fmt::format(
        "{} has format version {}, but this release reads up to version {}: use a newer radartrack",
        database.file().string(), version, kFormatVersion));
  }
}

bool HasOlderFormat(const Database& database) {
  return database.Integer("PRAGMA user_version") < kFormatVersion;
}

void RaiseFormat(Database& database) {
  database.Run(R"(CREATE TABLE IF NOT EXISTS history (
    id INTEGER PRIMARY KEY AUTOINCREMENT, scene INTEGER NOT NULL, position INTEGER NOT NULL,
    span BLOB NOT NULL, contents BLOB NOT NULL))");
  database.Run(
      "CREATE INDEX IF NOT EXISTS history_of_scene ON history (scene, position, id, span)");
  database.Run(R"(CREATE TABLE IF NOT EXISTS history_blocks (
    segment INTEGER NOT NULL, number INTEGER NOT NULL, body BLOB NOT NULL,
    UNIQUE (segment, number)))");
  database.Run(fmt::format("PRAGMA user_version = {}", kFormatVersion));
}

std::vector<StoredScene> ListScenes(const Database& database) {
  std::vector<StoredScene> scenes;
  auto rows = database.Query("SELECT id, name, epoch, file_config FROM scenes ORDER BY id");
  while (rows.Next()) {
    scenes.push_back({rows.Integer(0), std::string(rows.Bytes(1)),
                      static_cast<std::uint64_t>(rows.Integer(2)), std::string(rows.Bytes(3))});
  }
  return scenes;
}

std::int64_t LastPosition(const Database& database, std::int64_t scene) {
  return database.Integer("SELECT max(position) FROM records WHERE scene = ?", {scene});
}

Record ReadRecord(const Database& database, std::int64_t scene, std::int64_t position) {
  auto row =
      database.Query("SELECT kind, checksum, body FROM records WHERE scene = ? AND position = ?",
                     {scene, position});
  if (!row.Next()) database.ThrowDamaged(fmt::format("record {} is missing", position));
  const std::int64_t kind = row.Integer(0);
  if (kind < 0 || kind > static_cast<int>(RecordKind::kLast) ||
      row.Integer(1) != Checksum(position, kind, row.Bytes(2))) {
    database.ThrowDamaged(fmt::format("record {} fails its checksum", position));
  }
  return {static_cast<RecordKind>(kind), std::string(row.Bytes(2))};
}

void WriteRecord(Database& database, std::int64_t scene, std::int64_t position, RecordKind kind,
                 std::string_view body, std::int64_t unix_time_s) {
  const auto code = static_cast<std::int64_t>(kind);
  database.Run("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?)",
               {scene, position, code, unix_time_s, Checksum(position, code, body), body});
}

std::string EncodeConfig(const SceneConfig& config) {
  radartrack::v1::SceneConfig message;
  ToProto(config, message);
  return message.SerializeAsString();
}

SceneConfig DecodeConfig(const std::string& bytes) {
  return FromProto(Decode<radartrack::v1::SceneConfig>(bytes));
}

}  // namespace radartrack::recording
