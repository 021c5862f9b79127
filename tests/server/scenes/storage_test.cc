#include <filesystem>

#include "radartrack/server/storage/recording/format.h"
#include "radartrack/server/storage/recording/recording_reader.h"
#include "radartrack/tests/server/scenes/harness.h"

namespace radartrack::test {
namespace {

using recording::Database;
using testing::HasSubstr;
using testing::ThrowsMessage;

class Storage : public testing::Test {
 protected:
  std::vector<TrackUpdate> Reproduce(std::string_view scene = "") {
    std::vector<TrackUpdate> updates;
    ReadReport report;
    recording::RecordingReader reader(options_.storage.folder, scene, report);
    Tracker tracker = reader.StartTracker({[&](const auto& update) { updates.push_back(update); }});
    reader.OnReconfigure([&](const SceneConfig& config) { tracker.Reconfigure(config); });
    reader.OnAdjust([&](const SceneConfig& config) { tracker.Adjust(config); });
    for (Input input; reader.Next(input);) tracker.Add(input);
    return updates;
  }

  void RunServer(int first_second, int end_second) {
    LoneScenes scenes(options_);
    SendFrames(*scenes.Find(""), first_second, end_second);
  }

  void Alter(std::string_view sql) {
    Database database(file_, Database::Mode::kWrite);
    database.Run(sql);
    database.MergeLogOnClose();
  }

  void ExpectRefusedAndUntouched(const std::string& words) {
    const std::string before = ReadFile(file_);
    EXPECT_THAT([&] { RunServer(0, 0); }, ThrowsMessage<std::runtime_error>(HasSubstr(words)));
    EXPECT_THAT([&] { Reproduce(); }, ThrowsMessage<std::runtime_error>(HasSubstr(words)));
    EXPECT_TRUE(ReadFile(file_) == before);
  }

  const ScratchFolder folder_;
  LoneOptions options_{.default_config = GridConfig(), .storage = {folder_.Path("data ?#%")}};
  const std::string file_ = options_.storage.folder + "/radartrack.db";
};

TEST_F(Storage, CarriesTracksProducersAndCursorsOverARestart) {
  std::optional<server::Cursor> cursor;
  {
    LoneScenes scenes(options_);
    cursor = Watcher(*scenes.Find("")).cursor;
    SendFrames(*scenes.Find(""), 0, 30);
  }
  LoneScenes scenes(options_);
  const auto scene = scenes.Find("");
  EXPECT_EQ(Watcher(*scene).picture, PictureOf(OfflineUpdates(30)));
  SendFrames(*scene, 25, 60);
  EXPECT_EQ(scene->Report().duplicate_batches, 5);
  EXPECT_EQ(Watcher(*scene, {.lossless = true, .resume_from = cursor}).updates, OfflineUpdates(60));
}

TEST_F(Storage, KeepsScenesUnderAnyNameAndForgetsDeletedOnes) {
  const std::string name = "../'\"; DROP TABLE scenes";
  {
    LoneScenes scenes(options_);
    SendFrames(*scenes.Create(name, GridConfig()), 0, 10);
    SendFrames(*scenes.Create("gone", GridConfig()), 0, 10);
    scenes.Delete("gone");
  }
  EXPECT_EQ(Reproduce(), OfflineUpdates(10));
  EXPECT_THAT([&] { Reproduce("gone"); }, ThrowsMessage<std::runtime_error>(HasSubstr("no scene")));
  const LoneScenes scenes(options_);
  EXPECT_EQ(scenes.Reports().size(), 2);
  EXPECT_EQ(scenes.Find(name)->Config(), GridConfig());
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder_.Path("")), {}), 1);
}

TEST_F(Storage, ReconfiguresAtStartOnlyWhenTheFileHasChanged) {
  LoneScenes(options_).Find("")->Reconfigure(GridConfig(2));
  EXPECT_EQ(LoneScenes(options_).Find("")->Config(), GridConfig(2));
  options_.default_config = GridConfig(3);
  EXPECT_EQ(LoneScenes(options_).Find("")->Config(), GridConfig(3));
  options_.default_config.reset();
  EXPECT_EQ(LoneScenes(options_).Find("")->Config(), GridConfig(3));
}

TEST_F(Storage, ReproducesWhatWasPublishedWithTicksAndReconfigurations) {
  LoneScenes scenes(options_);
  const auto scene = scenes.Find("");
  Watcher watcher(*scene, {.lossless = true});
  SendFrames(*scene, 0, 10);
  scene->Reconfigure(GridConfig(0.1));
  for (int frame = 0; frame < 10; ++frame) scene->Offer(GridFrame(3, frame / 10.0));
  ASSERT_TRUE(Eventually([&] {
    watcher.Read();
    return watcher.picture.empty() &&
           watcher.updates.back().deletion_reason == DeletionReason::kTimedOut;
  }));
  EXPECT_EQ(Reproduce(), watcher.updates);
}

TEST_F(Storage, StaysWithinItsSizeAndStillReproducesTheRest) {
  options_.storage.retention_mb = 5;  // Room for several checkpoints, and what lies between them.
  RunServer(0, 2500);
  EXPECT_LT(std::filesystem::file_size(file_), 7'500'000);
  const std::vector<TrackUpdate> rest = Reproduce();
  std::vector<TrackUpdate> all = OfflineUpdates(2500);
  ASSERT_GT(rest.size(), 500);
  ASSERT_LT(rest.size(), all.size() / 2);
  all.erase(all.begin(), all.end() - rest.size());
  EXPECT_EQ(rest, all);
}

TEST_F(Storage, DropsOldInputButKeepsTheState) {
  RunServer(0, 20);
  Alter("UPDATE records SET unix_time_s = unix_time_s - 8 * 86400");
  {
    const LoneScenes scenes(options_);
    ASSERT_TRUE(Eventually([&] {
      return Database(file_, Database::Mode::kRead).Integer("SELECT count(*) FROM records") == 1;
    }));
  }
  EXPECT_EQ(Watcher(*LoneScenes(options_).Find("")).picture, PictureOf(OfflineUpdates(20)));
}

TEST_F(Storage, RecoversWithoutReadingOldInput) {
  for (int run = 0; run < 3; ++run) RunServer(10 * run, 10 * run + 10);
  Alter("UPDATE records SET body = 'spoilt' WHERE position < 20");
  EXPECT_EQ(Watcher(*LoneScenes(options_).Find("")).picture, PictureOf(OfflineUpdates(30)));
}

TEST_F(Storage, RefusesASecondServer) {
  LoneScenes first(options_);
  EXPECT_THAT([&] { RunServer(0, 0); },
              ThrowsMessage<std::runtime_error>(HasSubstr("another radartrack-server")));
  SendFrames(*first.Find(""), 0, 10);
  EXPECT_EQ(Reproduce(), OfflineUpdates(10));
}

TEST_F(Storage, RefusesANewerFormat) {
  RunServer(0, 5);
  Alter("PRAGMA user_version = 4");
  ExpectRefusedAndUntouched("format version 4");
}

TEST_F(Storage, RefusesAChangedRecord) {
  RunServer(0, 5);
  Alter("UPDATE records SET body = zeroblob(length(body)) WHERE position = 3");
  ExpectRefusedAndUntouched("record 3 fails its checksum");
}

TEST_F(Storage, SetsADamagedSceneAsideAndRunsTheRest) {
  {
    LoneScenes scenes(options_);
    SendFrames(*scenes.Create("bad", GridConfig()), 0, 5);
  }
  Alter("UPDATE records SET body = 'spoilt' WHERE scene = 2 AND position = 3");
  LoneScenes scenes(options_);
  EXPECT_THAT(scenes.Find("bad")->Report().set_aside, HasSubstr("record 3 fails its checksum"));
  SendFrames(*scenes.Find(""), 0, 10);
  EXPECT_EQ(Reproduce("default"), OfflineUpdates(10));
}

TEST_F(Storage, KeepsASceneWholeThatIsTooLargeToRecover) {
  {
    LoneScenes scenes(options_);
    SendFrames(*scenes.Create("small", GridConfig()), 0, 10);
    Send(*scenes.Find(""), RecordedBatch(GridFrame(3000, 0)));
  }
  Alter("UPDATE records SET unix_time_s = unix_time_s - 8 * 86400");
  const auto records_of = [&](std::int64_t scene) {
    return Database(file_, Database::Mode::kRead)
        .Integer("SELECT count(*) FROM records WHERE scene = ?", {scene});
  };
  const std::int64_t records = records_of(1);
  options_.memory_mb = 20;
  {
    LoneScenes scenes(options_);
    const auto large = scenes.Find("");
    const auto is_set_aside = IsRefused(server::Refusal::Kind::kSetAside, "more memory");
    EXPECT_THAT([&] { SendFrames(*large, 0, 1); }, is_set_aside);
    EXPECT_THAT([&] { large->ListTracks({}, 0, 1); }, is_set_aside);
    EXPECT_THAT([&] { large->Reconfigure({}); }, is_set_aside);
    EXPECT_EQ(Watcher(*scenes.Find("small")).picture, PictureOf(OfflineUpdates(10)));
    ASSERT_TRUE(Eventually([&] { return records_of(2) == 1; }));
  }
  EXPECT_EQ(records_of(1), records);
  options_.memory_mb = 200;
  EXPECT_EQ(LoneScenes(options_).Find("")->Report().status.counters.tracks_tentative, 3000);

  options_.memory_mb = 20;
  LoneScenes scenes(options_);
  scenes.Delete("default");
  SendFrames(*scenes.Find(""), 0, 10);
  EXPECT_EQ(Reproduce("default"), OfflineUpdates(10));
}

TEST_F(Storage, RefusesAMissingRecord) {
  RunServer(0, 5);
  Alter("DELETE FROM records WHERE position = 3");
  ExpectRefusedAndUntouched("record 3 is missing");
}

TEST_F(Storage, RefusesAFileThatIsCutShortOrSomethingElse) {
  RunServer(0, 50);
  for (const std::uintmax_t size : {30'000, 50, 0}) {
    std::filesystem::resize_file(file_, size);
    ExpectRefusedAndUntouched("damaged");
  }
}

}  // namespace
}  // namespace radartrack::test
