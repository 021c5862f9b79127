#include <filesystem>

#include "radartrack/server/scenes/memory/memory_budget.h"
#include "radartrack/server/scenes/memory/memory_limit.h"
#include "radartrack/tests/server/scenes/harness.h"

namespace radartrack::test {
namespace {

// Plots of targets that no other `number` has, all at one time.
std::vector<Input> NewTargets(int count, int number) {
  std::vector<Input> inputs = GridFrame(count * (number + 1), 0);
  return {inputs.end() - 1 - count, inputs.end() - 1};
}

TEST(Memory, AGrowingSceneIsRefusedAndTheOthersRunOn) {
  LoneScenes scenes({.default_config = GridConfig(), .memory_mb = 20});
  const auto greedy = scenes.Create("greedy", GridConfig());
  int sent = 0;
  const auto flood = [&] {
    for (; sent < 20; ++sent) Send(*greedy, RecordedBatch(NewTargets(500, sent)));
  };
  EXPECT_THAT(flood, IsRefused(server::Refusal::Kind::kLimit, "memory budget"));
  EXPECT_GE(sent, 3);
  EXPECT_EQ(greedy->Report().status.counters.plots_accepted, 500 * sent);

  Watcher watcher(*scenes.Find(""));
  SendFrames(*scenes.Find(""), 0, 30);
  watcher.Read();
  EXPECT_EQ(watcher.picture, PictureOf(OfflineUpdates(30)));
  greedy->Reconfigure(GridConfig());
  EXPECT_EQ(Send(*greedy, RecordedBatch(NewTargets(500, 0))).plots_accepted(), 500);
}

TEST(Memory, ASceneWithATrackLimitDegradesInstead) {
  SceneConfig config = GridConfig();
  config.tracker.max_tracks = 100;
  LoneScenes scenes({.default_config = config, .memory_mb = 20});
  Send(*scenes.Find(""), RecordedBatch(GridFrame(5000, 0)));
  EXPECT_EQ(scenes.Find("")->Report().status.counters.tracks_tentative, 100);
}

TEST(Memory, BatchesThatFitOnlyOneByOneAreAllTaken) {
  LoneScenes scenes({.default_config = GridConfig(), .memory_mb = 10});
  const auto producer = std::make_shared<WaitingProducer>();
  for (int second = 0; second < 20; ++second) {
    const std::string request = RecordedBatch(GridFrame(300, second)).SerializeAsString();
    scenes.Find("")->Submit(server::DecodeBatch(request), producer);
  }
  for (int second = 0; second < 20; ++second) EXPECT_EQ(producer->Await().plots_accepted(), 300);
}

TEST(Memory, HistoriesShareTheBudgetAndALosslessSubscriberComesFirst) {
  LoneScenes scenes({.default_config = GridConfig(), .memory_mb = 16});
  Watcher lossless(*scenes.Find(""), {.lossless = true});
  SendFrames(*scenes.Find(""), 0, 60);
  for (const char* name : {"a", "b", "c", "d", "e"}) {
    SendFrames(*scenes.Create(name, GridConfig()), 0, 150);
  }
  EXPECT_TRUE(Eventually([&] { return scenes.memory().history_bytes() < 3'000'000; }));
  lossless.Read();
  EXPECT_EQ(lossless.updates, OfflineUpdates(60));
}

TEST(Memory, TheLimitIsTheLeastOfACgroupAndThoseAboveIt) {
  const ScratchFolder root;
  std::filesystem::create_directories(root.Path("proc/self"));
  std::filesystem::create_directories(root.Path("sys/fs/cgroup/a/b"));
  std::filesystem::create_directories(root.Path("sys/fs/cgroup/memory"));
  root.Write("proc/self/cgroup", "0::/a/b\n");
  root.Write("sys/fs/cgroup/a/b/memory.max", "max\n");
  EXPECT_EQ(server::CgroupMemoryLimit(root.Path("")), std::nullopt);
  root.Write("sys/fs/cgroup/a/memory.max", "900000000\n");
  EXPECT_EQ(server::CgroupMemoryLimit(root.Path("")), 900'000'000);

  root.Write("proc/self/cgroup", "5:cpu:/\n4:memory:/docker/unseen\n");
  root.Write("sys/fs/cgroup/memory/memory.limit_in_bytes", "500000000\n");
  EXPECT_EQ(server::CgroupMemoryLimit(root.Path("")), 500'000'000);
}

}  // namespace
}  // namespace radartrack::test
