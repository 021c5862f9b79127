// format_1/ holds the data folders of a 0.1.0 server that was stopped and of one that was killed,
// with simulated scenes cut off in mid-stream, and format_2/ and format_3/ those of later releases.
// They are never made again; freeze_folders.py makes a new format's.
//
// SCENE.picture.csv is what that release showed after a restart, and SCENE.rest.csv the plots that
// come next. From format 2 on, SCENE.status.txtpb is its status after the restart, and
// SCENE.later.csv its picture after those plots.

#include <google/protobuf/text_format.h>
#include <google/protobuf/util/message_differencer.h>

#include <filesystem>
#include <sstream>

#include "radartrack/core/formats/log.h"
#include "radartrack/server/storage/recording/recording_reader.h"
#include "radartrack/tests/server/scenes/harness.h"

namespace radartrack::test {
namespace {

// The parameters are the format's folder and the scene.
class ReleasedFolder : public testing::TestWithParam<std::tuple<std::string, std::string>> {
 protected:
  static std::string SceneName() { return std::get<1>(GetParam()); }

  static std::string Fixture(const std::string& name) {
    return RADARTRACK_FIXTURE_FOLDER "/" + std::get<0>(GetParam()) + "/" + name;
  }

  std::string CopyOf(const std::string& name) const {
    std::filesystem::copy(Fixture(name), scratch_.Path(name));
    return scratch_.Path(name);
  }

  struct Row {
    std::string status;
    double x_m = 0;
    double y_m = 0;
    double variance_m2 = 0;  // Of x and y together.
  };

  // A picture's rows, by track id.
  static std::map<std::uint64_t, Row> ReleasedPicture(const std::string& name) {
    std::istringstream rows(ReadFile(Fixture(SceneName() + "." + name + ".csv")));
    std::map<std::uint64_t, Row> picture;
    std::string row;
    for (std::getline(rows, row); std::getline(rows, row);) {
      std::istringstream text(row);
      std::array<std::string, 13> cells;
      for (std::string& cell : cells) std::getline(text, cell, ',');
      picture[std::stoull(cells[1])] = {.status = cells[2],
                                        .x_m = std::stod(cells[3]),
                                        .y_m = std::stod(cells[4]),
                                        .variance_m2 = std::stod(cells[10]) + std::stod(cells[12])};
    }
    return picture;
  }

  static std::vector<Input> InputsOf(InputReader& reader) {
    std::vector<Input> inputs;
    for (Input input; reader.Next(input);) inputs.push_back(input);
    return inputs;
  }

  std::vector<Input> Rest() {
    std::vector<Input> inputs = InputsOf(*OpenLog(Fixture(SceneName() + ".rest.csv"), {}, report_));
    inputs.emplace_back(EndOfLog{});
    return inputs;
  }

  ScratchFolder scratch_;
  ReadReport report_;
};

TEST_P(ReleasedFolder, AfterAStopEveryTrackGoesOnWithItsId) {
  LoneScenes scenes({.storage = {CopyOf("stopped")}});
  const auto scene = scenes.Find(SceneName());
  Watcher watcher(*scene, {.lossless = true});
  std::map<std::uint64_t, std::string> shown;
  std::map<std::uint64_t, std::string> released;
  for (const auto& [id, update] : watcher.picture) shown[id] = Name(update.status);
  for (const auto& [id, row] : ReleasedPicture("picture")) released[id] = row.status;
  EXPECT_EQ(shown, released);

  const auto stored = watcher.picture;
  watcher.updates.clear();
  EXPECT_EQ(Send(*scene, RecordedBatch(Rest())).rejections_size(), 0);
  watcher.Read();
  std::map<std::uint64_t, int> hits;
  for (const TrackUpdate& update : watcher.updates) hits[update.track_id] += update.plot ? 1 : 0;
  EXPECT_FALSE(hits.empty());
  for (const auto& [id, before] : stored) {
    if (before.status != TrackStatus::kConfirmed) continue;
    ASSERT_TRUE(hits.contains(id)) << "track " << id;
    // A younger one may be of clutter.
    EXPECT_TRUE(before.health.hits < 5 || hits[id] > 0) << "track " << id;
  }
}

TEST_P(ReleasedFolder, AfterAKillNoAcknowledgedPlotIsLost) {
  const std::string folder = CopyOf("killed");
  LoneScenes scenes({.storage = {folder}});
  recording::RecordingReader stored(folder, SceneName(), report_);
  const std::size_t plots = server::CountPlots(InputsOf(stored));
  ASSERT_GT(plots, 0);
  const auto scene = scenes.Find(SceneName());
  EXPECT_EQ(scene->Report().status.counters.plots_accepted, plots);

  Send(*scene, RecordedBatch(Rest()));
  const SceneCounters counters = scene->Report().status.counters;
  EXPECT_EQ(counters.plots_accepted, plots + server::CountPlots(Rest()));
  EXPECT_GT(counters.tracks_confirmed, 0);
}

// A named field that is not read takes its default without a word, so these look at more.
class ReleasedFolderOfNamedFields : public ReleasedFolder {};

TEST_P(ReleasedFolderOfNamedFields, KeepsItsCountersAndAllThatWasLearned) {
  v1::SceneStatus released;
  ASSERT_TRUE(google::protobuf::TextFormat::ParseFromString(
      ReadFile(Fixture(SceneName() + ".status.txtpb")), &released));
  ASSERT_GT(released.sensors_size(), 0);
  const LoneScenes scenes({.storage = {CopyOf("stopped")}});
  v1::SceneStatus restored;
  ToProto(scenes.Find(SceneName())->Report().status, restored);

  using google::protobuf::util::MessageDifferencer;
  std::string differences;
  MessageDifferencer differencer;
  differencer.set_scope(MessageDifferencer::PARTIAL);  // A later release may say more.
  differencer.set_float_comparison(MessageDifferencer::APPROXIMATE);
  differencer.ReportDifferencesToString(&differences);
  EXPECT_TRUE(differencer.Compare(released, restored)) << differences;
}

TEST_P(ReleasedFolderOfNamedFields, TracksThePlotsThatWereWaiting) {
  LoneScenes scenes({.storage = {CopyOf("stopped")}});
  const auto scene = scenes.Find(SceneName());
  Watcher watcher(*scene, {.filter = {.include_tentative = true}, .lossless = true});
  watcher.updates.clear();
  Send(*scene, RecordedBatch({EndOfLog{}}));
  watcher.Read();
  EXPECT_TRUE(std::ranges::any_of(watcher.updates,
                                  [](const auto& update) { return update.plot.has_value(); }));
}

TEST_P(ReleasedFolderOfNamedFields, GivesEachTargetTheIdThatItsReleaseDid) {
  LoneScenes scenes({.storage = {CopyOf("stopped")}});
  const auto scene = scenes.Find(SceneName());
  Watcher watcher(*scene, {.lossless = true});
  const auto stored = watcher.picture;
  Send(*scene, RecordedBatch(Rest()));
  watcher.Read();
  int compared = 0;
  for (const auto& [id, row] : ReleasedPicture("later")) {
    if (row.status != "confirmed" || !stored.contains(id)) continue;
    const TrackUpdate& update = watcher.picture.at(id);
    EXPECT_LT(std::hypot(update.position_m.x - row.x_m, update.position_m.y - row.y_m),
              3 * std::sqrt(row.variance_m2))
        << "track " << id;
    ++compared;
  }
  EXPECT_EQ(compared > 0, !stored.empty());
}

TEST(ReleasedAdjustment, IsAppliedAfterAKill) {
  const ScratchFolder folder;
  std::filesystem::copy(RADARTRACK_FIXTURE_FOLDER "/format_2/killed", folder.Path("data"));
  const LoneScenes scenes({.storage = {folder.Path("data")}});
  const auto scene = scenes.Find("misaligned");
  EXPECT_EQ(scene->Config().tracker.max_speed_mps, 360);
  EXPECT_GT(scene->Report().status.counters.tracks_confirmed, 5);
}

TEST(ReleasedHistory, KeepsItsUpdatesEventsAndLabels) {
  const ScratchFolder folder;
  std::filesystem::copy(RADARTRACK_FIXTURE_FOLDER "/format_3/stopped", folder.Path("data"));
  const LoneScenes scenes({.storage = {folder.Path("data")}});
  const auto scene = scenes.Find("two-radars");
  v1::GetHistoryRequest request;
  const v1::GetHistoryResponse updates = scene->GetHistory(request);
  EXPECT_TRUE(updates.from_first_update());
  ASSERT_GT(updates.updates_size(), 50);
  EXPECT_EQ(updates.updates().rbegin()->labels().at("note"), "frozen");
  request.set_events(true);
  EXPECT_EQ(scene->GetHistory(request).events_size(), 8);
  EXPECT_EQ(scene->Report().status.zones.at(0).entries, 7);
}

const auto kFormat1 = testing::Combine(testing::Values("format_1"),
                                       testing::Values("discovered", "drones", "harbour", "road",
                                                       "surveying", "terminal", "two-radars"));
const auto kLaterFormats =
    testing::Combine(testing::Values("format_2", "format_3"),
                     testing::Values("ghosts", "long-ships", "misaligned", "people", "point-cloud",
                                     "surveying", "two-radars", "with-adsb"));
INSTANTIATE_TEST_SUITE_P(Format1, ReleasedFolder, kFormat1);
INSTANTIATE_TEST_SUITE_P(LaterFormats, ReleasedFolder, kLaterFormats);
INSTANTIATE_TEST_SUITE_P(LaterFormats, ReleasedFolderOfNamedFields, kLaterFormats);

}  // namespace
}  // namespace radartrack::test
