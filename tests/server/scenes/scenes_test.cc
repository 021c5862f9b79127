#include <filesystem>
#include <future>

#include "radartrack/server/scenes/limits.h"
#include "radartrack/tests/server/scenes/harness.h"

namespace radartrack::test {
namespace {

using server::Refusal;
using namespace std::chrono_literals;

TEST(Scenes, ApplyABatchOnceEvenIfBothCopiesAreQueued) {
  LoneScenes scenes({.default_config = GridConfig()});
  const auto scene = scenes.Find("");
  const auto producer = std::make_shared<WaitingProducer>();
  for (const int second : {0, 1, 0, 1, 2}) {
    scene->Submit(
        server::DecodeBatch(RecordedBatch(GridFrame(5, second), second + 1).SerializeAsString()),
        producer);
  }
  for (const bool duplicate : {false, false, true, true, false}) {
    EXPECT_EQ(producer->Await().duplicate(), duplicate);
  }
  EXPECT_EQ(scene->Report().status.counters.plots_accepted, 15);
  EXPECT_EQ(scene->Report().duplicate_batches, 2);
}

// Holds up the strand from within its acknowledgement.
struct BlockingProducer : server::Producer {
  void Acknowledge(const v1::IngestResponse& /*acknowledgement*/) override {
    released.get_future().wait();
  }
  void Refuse(const Refusal& /*refusal*/) override {}
  std::promise<void> released;
};

TEST(Scenes, PushBackOnProducersAndCountWhatFeedsLose) {
  LoneScenes scenes({.default_config = GridConfig()});
  const auto scene = scenes.Find("");
  const auto blocker = std::make_shared<BlockingProducer>();
  scene->Submit({}, blocker);
  const std::vector<Input> inputs(30'000, Plot{.sensor = "unknown"});
  EXPECT_TRUE(scene->Offer(inputs));
  EXPECT_TRUE(scene->HasRoom());
  EXPECT_TRUE(scene->Offer(inputs));
  EXPECT_FALSE(scene->HasRoom());
  EXPECT_TRUE(scene->Offer(inputs));
  EXPECT_FALSE(scene->Offer(inputs));
  EXPECT_EQ(scene->Report().queued_inputs, 90'000);
  EXPECT_EQ(scene->Report().plots_dropped, 30'000);
  blocker->released.set_value();
  EXPECT_TRUE(Eventually([&] { return scene->Report().queued_inputs == 0; }));
  EXPECT_EQ(scene->Report().status.counters.plots_rejected, 90'000);
}

TEST(Scenes, KeepTheirSubscribersThroughAReconfiguration) {
  LoneScenes scenes;
  const auto scene = scenes.Find("default");
  Watcher watcher(*scene, {.lossless = true});
  scene->Reconfigure(GridConfig());
  SendFrames(*scene, 0, 10);
  watcher.Read();
  EXPECT_EQ(watcher.updates, OfflineUpdates(10));
  scene->Reconfigure(GridConfig());
  watcher.Read();
  EXPECT_THAT(watcher.picture, testing::IsEmpty());
  EXPECT_EQ(watcher.updates.back().deletion_reason, DeletionReason::kReconfigured);
}

TEST(Scenes, EndTheirStreamsWhenDeleted) {
  LoneScenes scenes;
  const auto scene = scenes.Create("a", {});
  Watcher watcher(*scene);
  scenes.Delete("a");
  EXPECT_THAT([&] { watcher.Read(); }, IsRefused(Refusal::Kind::kNotFound, "deleted"));
  EXPECT_THAT([&] { SendFrames(*scene, 0, 1); }, IsRefused(Refusal::Kind::kNotFound, "deleted"));
  EXPECT_THAT([&] { scenes.Find("a"); }, IsRefused(Refusal::Kind::kNotFound, "no scene"));
  EXPECT_THAT([&] { scenes.Delete(""); }, IsRefused(Refusal::Kind::kInvalid, "default"));
}

TEST(Scenes, AreLimitedInNameAndNumber) {
  LoneScenes scenes;
  const auto creating = [&](const std::string& name) {
    return [&scenes, name] { scenes.Create(name, {}); };
  };
  EXPECT_THAT(creating(std::string(65, 'a')), IsRefused(Refusal::Kind::kInvalid, "limit is 64"));
  EXPECT_THAT(creating("a\nb"), IsRefused(Refusal::Kind::kInvalid, "control"));
  EXPECT_THAT(creating("default"), IsRefused(Refusal::Kind::kExists, "exists"));
  for (std::size_t i = 1; i < server::kMaxScenes; ++i) scenes.Create(std::to_string(i), {});
  EXPECT_THAT(creating("one more"), IsRefused(Refusal::Kind::kLimit, "256 scenes"));
}

TEST(Scenes, RunOnWhenLiveInputStopsButNotAfterARecording) {
  LoneScenes scenes;
  const auto recorded = scenes.Create("recorded", GridConfig(0.1));
  const auto live = scenes.Create("live", GridConfig(0.1));
  Watcher watcher(*live, {.lossless = true});
  std::vector<Input> inputs;
  for (int frame = 0; frame < 10; ++frame)
    std::ranges::copy(GridFrame(3, frame / 10.0), back_inserter(inputs));
  Send(*recorded, RecordedBatch(inputs));
  const SceneStatus before = recorded->Report().status;
  live->Offer(inputs);

  ASSERT_TRUE(Eventually([&] {
    watcher.Read();
    return live->Report().status.sensors.at(0).state == SensorState::kSilent &&
           !watcher.updates.empty() && watcher.picture.empty();
  }));
  EXPECT_THAT(watcher.updates,
              testing::Contains(testing::Field(&TrackUpdate::status, TrackStatus::kCoasting)));
  EXPECT_EQ(recorded->Report().status, before);
}

TEST(Scenes, TakeAProducerBackThatGoesOnFromItsOldClock) {
  LoneScenes scenes({.default_config = GridConfig(0.1)});
  const auto scene = scenes.Find("");
  int frame = 0;
  for (; frame < 10; ++frame) scene->Offer(GridFrame(3, frame / 10.0));
  ASSERT_TRUE(Eventually(
      [&] { return scene->Report().status.sensors.at(0).state == SensorState::kSilent; }));
  EXPECT_TRUE(Eventually([&] {
    v1::IngestRequest request = RecordedBatch(GridFrame(3, frame++ / 10.0));
    request.set_recorded(false);
    Send(*scene, request);
    return scene->Report().status.counters.tracks_confirmed == 3;
  }));
  EXPECT_LT(frame, 60);
}

TEST(Scenes, TakeNoThreadWhileEmpty) {
  const auto threads = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
  };
  LoneScenes scenes;
  const auto before = threads();
  for (int i = 0; i < 100; ++i) scenes.Create(std::to_string(i), {});
  EXPECT_LE(threads(), before + 1);  // That of their upkeep.
}

TEST(Scenes, WakeASubscriberWhoseRateHeldAnUpdateBack) {
  LoneScenes scenes({.default_config = GridConfig()});
  const auto scene = scenes.Find("");
  const auto woken = std::make_shared<std::atomic<bool>>();
  const auto subscription = scene->Subscribe({.max_rate_hz = 2}, [woken] { *woken = true; });
  ASSERT_TRUE(subscription->Next());
  ASSERT_FALSE(subscription->Next());
  SendFrames(*scene, 0, 10);
  ASSERT_TRUE(Eventually([&] { return woken->load(); }));
  EXPECT_TRUE(subscription->Next());
}

}  // namespace
}  // namespace radartrack::test
