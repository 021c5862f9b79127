#include <atomic>
#include <cmath>
#include <csignal>
#include <thread>

#include "radartrack/core/tracking/tracker.h"
#include "radartrack/tests/clients/cpp/scene_fixture.h"

namespace radartrack::client {
namespace {

using enum Error::Code;

TEST(Streams, CrashesLoseAndRepeatNothing) {
  const test::ScratchFolder folder;
  ServedScene scene({"--data-dir", folder.Path("data")});
  std::vector<TrackUpdate> expected;
  Tracker tracker(StaringScene(), {.on_update = [&](const auto& u) { expected.push_back(u); }});
  std::vector<TrackUpdate> received;
  const auto keep = [&](const Changes& changes) {
    received.insert(received.end(), changes.updates.begin(), changes.updates.end());
  };
  const Subscriber subscriber(scene.client(), {.lossless = true, .on_changes = keep});
  Producer producer(scene.client(), {.recorded = true});
  subscriber.CatchUp();

  // One crash has a batch that never arrived. The others race with theirs.
  for (int round = 0; round < 4; ++round) {
    if (round == 1) scene.server().Signal(SIGSTOP);
    const std::vector<Input> inputs = Traffic(10 * round, 10 * round + 10);
    for (const Input& input : inputs) {
      producer.Send({&input, 1});
      tracker.Add(input);
    }
    scene.Restart();
    subscriber.CatchUp(producer.Flush().update_sequence);
  }
  EXPECT_GT(received.size(), 100);
  EXPECT_TRUE(received == expected);
  EXPECT_EQ(scene.client().GetScene().status.counters.plots_accepted, 120);
}

TEST(Streams, EndWhenTheServerStaysAwayTooLong) {
  ServedScene scene;
  scene.server().Stop(SIGTERM);
  std::atomic<int> outages = 0;
  const Client client(scene.server().address(),
                      {.reconnect_timeout = std::chrono::milliseconds(400),
                       .on_disconnect = [&](const Error&) { ++outages; }});
  Producer producer(client);
  const Subscriber subscriber(client);
  const auto send = [&] {
    producer.Send(Traffic(0, 1));
    producer.Flush();
  };
  EXPECT_THAT(send, FailsWith(kUnavailable));
  EXPECT_THAT([&] { subscriber.Wait(); }, FailsWith(kUnavailable));
  EXPECT_EQ(outages, 2);
}

TEST(Streams, PassOnTheirCallbacksExceptions) {
  const ServedScene scene;
  const auto fail = [](const auto&) { throw std::domain_error("from the callback"); };
  Producer producer(scene.client(), {.on_acknowledgement = fail});
  producer.Send(Traffic(0, 1));
  EXPECT_THROW(producer.Flush(), std::domain_error);
  EXPECT_THROW(Subscriber(scene.client(), {.on_changes = fail}).Wait(), std::domain_error);
}

TEST(Producer, PointsAtRejectedInputs) {
  const ServedScene scene;
  std::vector<RejectedInput> rejected;
  const auto keep = [&](const Acknowledgement& answer) { rejected = answer.rejections; };
  Producer producer(scene.client(), {.recorded = true, .on_acknowledgement = keep});
  producer.Send(Traffic(0, 1));
  const Plot stranger{.time_s = 1, .sensor = "other", .position = CartesianPosition{}};
  producer.Send(std::vector<Input>{Traffic(1, 2)[0], ClockTick{NAN}, stranger});

  const ProducerTotals totals = producer.Flush();
  EXPECT_EQ(totals.plots_accepted, 4);
  EXPECT_EQ(totals.inputs_rejected, 2);
  ASSERT_EQ(rejected.size(), 2);
  EXPECT_EQ(rejected[0].index, 5);
  EXPECT_EQ(rejected[1].index, 6);
  EXPECT_EQ(rejected[1].input, Input(stranger));
  EXPECT_EQ(rejected[1].rejection.cause, Rejection::Cause::kUnknownSensor);
}

TEST(Producer, HearsNoticesWithTheirKinds) {
  const ServedScene scene;
  scene.client().ReconfigureScene("default", {});
  Acknowledgement heard;
  const auto keep = [&](const Acknowledgement& answer) { heard = answer; };
  Producer producer(scene.client(), {.recorded = true, .on_acknowledgement = keep});
  producer.Send(Traffic(0, 5));
  producer.Flush();
  ASSERT_EQ(heard.notice_kinds.size(), heard.notices.size());
  EXPECT_THAT(heard.notice_kinds, testing::Contains(Notice::Kind::kSensorDiscovered));
}

TEST(Producer, DeliversWhatIsLeftAtItsEnd) {
  const ServedScene scene;
  Producer(scene.client(), {.recorded = true}).Send(Traffic(0, 5));
  EXPECT_EQ(scene.client().GetScene().status.counters.plots_accepted, 15);
}

TEST(Producer, WaitsForRoomUntilCancelled) {
  ServedScene scene;
  scene.server().Stop(SIGKILL);
  Producer producer(scene.client(), {.max_unacknowledged_inputs = 8});
  std::atomic<int> sent = 0;
  std::jthread sender([&] {
    EXPECT_THAT(
        [&] {
          for (; sent < 9; ++sent) producer.Send(Traffic(0, 1));
        },
        FailsWith(kCancelled));
  });
  EXPECT_TRUE(test::Eventually([&] { return sent >= 2; }));
  producer.Cancel();
  sender.join();
  EXPECT_EQ(sent, 2);
}

TEST(Subscriber, DropsTracksThatLeaveTheFilterOrEnd) {
  const ServedScene scene;
  const Subscriber all(scene.client(), {.lossless = true});
  const Subscriber west(scene.client(),
                        {.filter = {.region = Region{{0, 0}, {2500, 4000}}}, .lossless = true});
  west.CatchUp(scene.Send(Traffic(0, 20)));
  EXPECT_EQ(west.Picture().size(), 1);

  const std::uint64_t sequence = scene.Send(Traffic(20, 40));
  west.CatchUp(sequence);
  all.CatchUp(sequence);
  EXPECT_TRUE(west.Picture().empty());
  EXPECT_EQ(all.Picture().size(), 3);

  all.CatchUp(scene.Send({ClockTick{1000}}));
  EXPECT_TRUE(all.Picture().empty());
}

TEST(Subscriber, StartsAfreshWithAServerThatForgot) {
  ServedScene scene;
  scene.Send(Traffic(0, 20));
  const Subscriber subscriber(scene.client());
  const Subscriber lossless(scene.client(), {.lossless = true});
  subscriber.CatchUp();
  lossless.CatchUp();

  scene.server().Stop(SIGTERM);
  EXPECT_TRUE(test::Eventually([&] { return !subscriber.Connected(); }));
  EXPECT_EQ(subscriber.Picture().size(), 3);
  scene.Restart();
  EXPECT_TRUE(test::Eventually([&] { return subscriber.Connected(); }));
  EXPECT_TRUE(subscriber.Picture().empty());
  EXPECT_THAT([&] { lossless.Wait(); }, FailsWith(kDataLoss));
}

}  // namespace
}  // namespace radartrack::client
