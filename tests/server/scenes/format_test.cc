#include "radartrack/server/storage/recording/format.h"
#include "radartrack/server/storage/recording/recording_reader.h"
#include "radartrack/tests/server/scenes/harness.h"

namespace radartrack::test {
namespace {

// A released format's file is never made again: whatever these tests need, the code must give.
constexpr const char* kFormat1File = RADARTRACK_FIXTURE_FOLDER "/format_1.db";
// It holds these frames of GridFrame under GridConfig, with a restart after half of them.
constexpr int kStoredTargets = 4;
constexpr int kStoredSeconds = 12;

v1::IngestResponse SendStoredFrame(server::Scene& scene, int second) {
  return Send(scene, RecordedBatch(GridFrame(kStoredTargets, second), second + 1));
}

TEST(StoredFormat, Version1RunsOnInAServer) {
  const ScratchFolder folder;
  folder.Write("radartrack.db", ReadFile(kFormat1File));
  LoneScenes scenes({.storage = {folder.Path("")}});
  const auto scene = scenes.Find("");
  Watcher watcher(*scene);
  const auto stored = watcher.picture;
  ASSERT_EQ(stored.size(), kStoredTargets);
  EXPECT_TRUE(SendStoredFrame(*scene, kStoredSeconds - 1).duplicate());
  SendStoredFrame(*scene, kStoredSeconds);
  watcher.Read();
  for (const auto& [id, before] : stored) {
    const TrackUpdate& after = watcher.picture.at(id);
    EXPECT_EQ(after.health.hits, before.health.hits + 1);
    EXPECT_NEAR(after.position_m.x, before.position_m.x + kGridSpeedMps, 10);
  }
}

std::int64_t VersionOf(const std::string& file) {
  return recording::Database(file, recording::Database::Mode::kRead).Integer("PRAGMA user_version");
}

TEST(StoredFormat, IsRaisedByAServerButNotByAReader) {
  const ScratchFolder folder;
  const std::string file = folder.Write("radartrack.db", ReadFile(kFormat1File));
  ReadReport report;
  {
    recording::RecordingReader reader(file, "", report);
    for (Input input; reader.Next(input);) {
    }
  }
  EXPECT_TRUE(ReadFile(file) == ReadFile(kFormat1File));
  const LoneScenes scenes({.storage = {folder.Path("")}});
  EXPECT_EQ(VersionOf(file), 3);
}

TEST(StoredFormat, IsNotRaisedInAFolderThatIsRefused) {
  const ScratchFolder folder;
  const std::string file = folder.Write("radartrack.db", ReadFile(kFormat1File));
  recording::Database(file, recording::Database::Mode::kWrite).Run("UPDATE records SET body = 'x'");
  EXPECT_THROW(LoneScenes({.storage = {folder.Path("")}}), recording::StorageError);
  EXPECT_EQ(VersionOf(file), 1);
}

TEST(StoredFormat, AnUnchangedConfigFileDeletesNoTrackAtAnUpgrade) {
  const ScratchFolder folder;
  const std::string file = folder.Write("radartrack.db", ReadFile(kFormat1File));
  // The file's settings in the release's bytes. A call has replaced them since.
  v1::SceneConfig released;
  released.mutable_tracker()->set_max_speed_mps(123);
  const std::string bytes = released.SerializeAsString();
  recording::Database(file, recording::Database::Mode::kWrite)
      .Run("UPDATE scenes SET file_config = ?", {bytes});
  const LoneScenes scenes({.default_config = FromProto(released), .storage = {folder.Path("")}});
  EXPECT_EQ(scenes.Find("")->Report().status.counters.tracks_confirmed, kStoredTargets);
}

TEST(StoredFormat, Version1IsReadAsALog) {
  ReadReport report;
  recording::RecordingReader reader(kFormat1File, "", report);
  std::vector<TrackUpdate> updates;
  Tracker tracker = reader.StartTracker({[&](const auto& update) { updates.push_back(update); }});
  reader.OnReconfigure([&](const SceneConfig& config) { tracker.Reconfigure(config); });
  for (Input input; reader.Next(input);) tracker.Add(input);
  EXPECT_EQ(tracker.config(), GridConfig());
  EXPECT_EQ(tracker.Status().counters.plots_accepted, kStoredTargets * kStoredSeconds);
  EXPECT_EQ(PictureOf(updates).size(), kStoredTargets);
}

}  // namespace
}  // namespace radartrack::test
