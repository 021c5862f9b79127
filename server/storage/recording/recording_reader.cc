#include "radartrack/server/storage/recording/recording_reader.h"

#include <fmt/core.h>

#include <fstream>
#include <utility>

#include "radartrack/proto/conversion.h"
#include "radartrack/recording/v1/checkpoint.pb.h"
#include "radartrack/server/storage/recording/format.h"

namespace radartrack::recording {
namespace {

std::filesystem::path FileOf(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(path, ignored) ? path / kFileName : path;
}

std::int64_t ChooseScene(const Database& database, std::string_view wanted) {
  const std::vector<StoredScene> scenes = ListScenes(database);
  if (wanted.empty()) {
    std::vector<std::int64_t> used;
    for (const StoredScene& scene : scenes) {
      if (LastPosition(database, scene.id) > 1) used.push_back(scene.id);
    }
    if (used.size() == 1) return used.front();
    wanted = "default";
  }
  std::string names;
  for (const StoredScene& scene : scenes) {
    if (scene.name == wanted) return scene.id;
    names += fmt::format("{}{:?}", names.empty() ? "" : ", ", scene.name);
  }
  throw StorageError(
      fmt::format("{} holds no scene {:?}, only {}", database.file().string(), wanted, names));
}

}  // namespace

bool IsRecording(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(FileOf(path), ignored)) return false;
  if (std::filesystem::is_directory(path, ignored)) return true;
  std::string head(kSqliteHeaderBytes, '\0');
  std::ifstream(path, std::ios::binary).read(head.data(), kSqliteHeaderBytes);
  return MayBeRecording(head);
}

RecordingReader::RecordingReader(const std::filesystem::path& path, std::string_view scene,
                                 ReadReport& report)
    : database_(FileOf(path), Database::Mode::kRead),
      batches_(report.Read("recorded batches")),
      plots_(report.Read("plots")) {
  CheckFormat(database_);
  scene_ = ChooseScene(database_, scene);
  position_ = first_ = FirstPosition();
  last_ = LastPosition(database_, scene_);
  trimmed_ = first_ > 1;
  const Record first = ReadRecord(database_, scene_, first_);
  if (first.kind != RecordKind::kCheckpoint) database_.ThrowDamaged("it starts with no checkpoint");
  auto checkpoint = Decode<v1::Checkpoint>(first.body);
  config_ = DecodeConfig(checkpoint.config());
  checkpoint_ = std::move(*checkpoint.mutable_tracker());
}

Tracker RecordingReader::StartTracker(TrackerOutput output) const {
  return Tracker::Restore(config_, std::move(output), checkpoint_);
}

void RecordingReader::OnReconfigure(std::function<void(const SceneConfig&)> reconfigure) {
  reconfigure_ = std::move(reconfigure);
}

void RecordingReader::OnAdjust(std::function<void(const SceneConfig&)> adjust) {
  adjust_ = std::move(adjust);
}

bool RecordingReader::Next(Input& input) {
  while (next_input_ == inputs_.size()) {
    if (position_ == last_) return false;
    ReadNextRecord();
  }
  input = std::move(inputs_[next_input_++]);
  if (std::holds_alternative<Plot>(input)) ++plots_;
  return true;
}

double RecordingReader::Progress() const {
  return static_cast<double>(position_ - first_ + 1) / (last_ - first_ + 1);
}

std::int64_t RecordingReader::FirstPosition() const {
  return database_.Integer("SELECT min(position) FROM records WHERE scene = ?", {scene_});
}

// Each record is a transaction of its own, because a long one would make a running server's
// write-ahead log grow.
void RecordingReader::ReadNextRecord() {
  if (FirstPosition() > ++position_) {
    throw StorageError(fmt::format("{}: the server's retention overtook the reading; read a copy",
                                   database_.file().string()));
  }
  const Record record = ReadRecord(database_, scene_, position_);
  if (record.kind == RecordKind::kBatch) {
    inputs_ = FromProto(Decode<radartrack::v1::IngestRequest>(record.body).batch());
    next_input_ = 0;
    ++batches_;
  } else if (record.kind == RecordKind::kConfig && reconfigure_) {
    reconfigure_(DecodeConfig(record.body));
  } else if (record.kind == RecordKind::kAdjustment && adjust_) {
    adjust_(DecodeConfig(record.body));
  }
}

}  // namespace radartrack::recording
