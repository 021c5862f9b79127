#include <sys/resource.h>

#include <csignal>
#include <thread>

#include "radartrack/server/storage/recording/recording_reader.h"
#include "radartrack/tests/server/two_sensors.h"

namespace radartrack::test {
namespace {

using TickKind = ClockTick::Kind;

// Producers that could not send for a while, and then send all that they hold, one after the other.
class Backlogs : public testing::Test {
 protected:
  static constexpr int kOutageAt = 20;
  static constexpr int kOutageEnd = 50;

  void Begin(std::optional<double> tick_after_s) {
    SceneConfig config = TwoSensorConfig();
    config.tracker.tick_after_s = tick_after_s;
    Client().Reconfigure(config);
    SendInStep(Client(), 0, kOutageAt);
    ids_ = FirmIds(Client());
  }

  void SendBacklogsAndExpectNoLoss(int end = kOutageEnd) {
    const Connection client = Client();
    client.Send(LiveFrames("grid", kOutageAt, end));
    client.Send(LiveFrames("other", kOutageAt, end));
    SendInStep(client, end, end + 5);
    const v1::SceneCounters counters = client.GetScene().status().counters();
    EXPECT_EQ(counters.plots_accepted(), 2 * kTargetsASensor * (end + 5));
    EXPECT_EQ(counters.clock_jumps(), 0);
    EXPECT_EQ(counters.tracks_total(), 2 * kTargetsASensor);
    EXPECT_EQ(FirmIds(client), ids_);
  }

  std::vector<TickKind> RecordedTicks() const {
    ReadReport report;
    recording::RecordingReader reader(flags_[1], "", report);
    std::vector<TickKind> kinds;
    for (Input input; reader.Next(input);) {
      if (const auto* tick = std::get_if<ClockTick>(&input)) kinds.push_back(tick->kind);
    }
    return kinds;
  }

  Connection Client() const { return Connection(*server_); }

  static constexpr double kNeverTick = 3600;
  const ScratchFolder folder_;
  const std::vector<std::string> flags_ = {"--data-dir", folder_.Path("data")};
  std::optional<ServerProcess> server_{std::in_place, flags_};
  std::set<std::uint64_t> ids_;
};

TEST_F(Backlogs, AreMergedAfterARestart) {
  Begin(kNeverTick);
  server_->Stop(SIGKILL);
  server_.emplace(flags_);
  SendBacklogsAndExpectNoLoss();
}

TEST_F(Backlogs, AreMergedAfterTheServerStoodStill) {
  Begin(kNeverTick);
  server_->Signal(SIGSTOP);
  std::this_thread::sleep_for(std::chrono::milliseconds(1500));
  server_->Signal(SIGCONT);
  SendBacklogsAndExpectNoLoss();
}

TEST_F(Backlogs, AreMergedAfterAFullDisk) {
  Begin(kNeverTick);
  rlimit limit{4096, RLIM_INFINITY};
  ASSERT_EQ(prlimit(server_->id(), RLIMIT_FSIZE, &limit, nullptr), 0);
  ASSERT_THAT(Client().Send(LiveFrames("grid", kOutageAt, kOutageAt + 1)),
              HasStatus(grpc::UNAVAILABLE));
  limit.rlim_cur = RLIM_INFINITY;
  ASSERT_EQ(prlimit(server_->id(), RLIMIT_FSIZE, &limit, nullptr), 0);
  SendBacklogsAndExpectNoLoss();
}

TEST_F(Backlogs, AreAwaitedWhenOneProducerFillsTheQueue) {
  Begin(kNeverTick);
  v1::IngestRequest flood = LiveFrames("grid", kOutageAt, kOutageEnd);
  for (int i = 0; i < 50'000; ++i) flood.mutable_batch()->add_plots();
  ASSERT_THAT(Client().Send(flood), HasStatus(grpc::OK));
  EXPECT_THAT(RecordedTicks(), testing::Contains(TickKind::kHold));
}

TEST_F(Backlogs, AreTrackedThoughTheServerHasRunTheTimeOn) {
  Begin(0.5);
  ASSERT_TRUE(Eventually([&] { return FirmIds(Client()).empty(); }));
  ids_.clear();
  for (const TrackUpdate& track : Client().ListTracks()) ids_.insert(track.track_id);
  SendBacklogsAndExpectNoLoss(kOutageAt + 3);
}

TEST_F(Backlogs, AreNotAwaitedForEverFromASensorThatStaysAway) {
  Begin(kNeverTick);
  server_->Stop(SIGTERM);
  server_.emplace(flags_);
  const Connection client = Client();
  client.Send(LiveFrames("grid", kOutageAt, kOutageEnd));
  ASSERT_TRUE(Eventually([&] {
    return std::ranges::any_of(client.ListTracks(), [](const TrackUpdate& track) {
      return track.plot && track.time_s > kOutageEnd - 5;
    });
  }));
  const std::vector<TickKind> ticks = RecordedTicks();
  ASSERT_GE(ticks.size(), 2);
  EXPECT_THAT(std::span(ticks).last(2), testing::ElementsAre(TickKind::kHold, TickKind::kRelease));
}

TEST_F(Backlogs, OfALogCauseNoTick) {
  Client().Reconfigure(TwoSensorConfig());
  for (const int first : {0, 10}) {
    v1::IngestRequest request = LiveFrames("grid", first, first + 10);
    request.set_recorded(true);
    ASSERT_THAT(Client().Send(request), HasStatus(grpc::OK));
    server_->Stop(SIGTERM);
    server_.emplace(flags_);
  }
  EXPECT_THAT(RecordedTicks(), testing::IsEmpty());
}

}  // namespace
}  // namespace radartrack::test
