#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/tracking/scene_config.h"
#include "radartrack/server/storage/recording/database.h"

// The stored format, which every later release must open.
//
// Each scene is a log of records at consecutive positions, and its first record is always a
// checkpoint. Restoring any checkpoint and applying the records after it gives the scene's state.
namespace radartrack::recording {

inline constexpr std::string_view kFileName = "radartrack.db";
// Format 2 added adjustments, ticks' sensors and kinds, and checkpoints with named fields. A folder
// that began in format 1 keeps its old records. Format 3 added labels, and the tables of history.
inline constexpr std::int64_t kFormatVersion = 3;

enum class RecordKind : std::uint8_t {
  kBatch = 0,       // A radartrack.v1.IngestRequest.
  kConfig = 1,      // A radartrack.v1.SceneConfig, for Tracker::Reconfigure.
  kCheckpoint = 2,  // A radartrack.recording.v1.Checkpoint.
  kAdjustment = 3,  // A radartrack.v1.SceneConfig, for Tracker::Adjust.
  kLabels = 4,      // A radartrack.v1.SetLabelsRequest, with all of the track's labels.
  kLast = kLabels,
};

struct Record {
  RecordKind kind = RecordKind::kBatch;
  std::string body;
};

struct StoredScene {
  std::int64_t id = 0;
  std::string name;
  std::uint64_t epoch = 0;
  // The encoded configuration that a server's --config last gave it, or empty.
  std::string file_config;
};

// Whether a file that starts with these bytes is an SQLite database, and no other program's.
inline constexpr int kSqliteHeaderBytes = 100;
bool MayBeRecording(std::string_view header);

// Makes an empty database an empty recording.
void CreateTables(Database& database);
// Throws StorageError unless `database` is a recording that this release can read.
void CheckFormat(const Database& database);
bool HasOlderFormat(const Database& database);
// For the transaction that first writes anything of today's format, or an earlier one.
void RaiseFormat(Database& database);

std::vector<StoredScene> ListScenes(const Database& database);
// 0 if the scene has no record.
std::int64_t LastPosition(const Database& database, std::int64_t scene);
// Throws StorageError if the record is missing, or fails its checksum.
Record ReadRecord(const Database& database, std::int64_t scene, std::int64_t position);
void WriteRecord(Database& database, std::int64_t scene, std::int64_t position, RecordKind kind,
                 std::string_view body, std::int64_t unix_time_s);

std::string EncodeConfig(const SceneConfig& config);
SceneConfig DecodeConfig(const std::string& bytes);

// Throws StorageError if `bytes` are no such message.
template <typename Message>
Message Decode(const std::string& bytes) {
  Message message;
  if (!message.ParseFromString(bytes)) {
    throw StorageError("a stored " + message.GetTypeName() + " is damaged");
  }
  return message;
}

}  // namespace radartrack::recording
