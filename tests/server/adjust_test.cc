#include <csignal>

#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/tests/server/two_sensors.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;

// A scene that has followed the targets of "grid" alone for twenty seconds.
class Adjustment : public testing::Test {
 protected:
  Adjustment() {
    config_.tracker.tick_after_s = 3600;
    SceneConfig first = config_;
    first.sensors.pop_back();
    first.origin = GeodeticPoint{50, 8};
    client_.Reconfigure(first);
    client_.Send(LiveFrames("grid", 0, 20));
  }

  Outcome Adjust(const SceneConfig& config) const {
    return RunRadartrack({"adjust", "--server", server_.address(), "--config",
                          folder_.Write("scene.toml", FormatSceneToml(config))});
  }

  const ScratchFolder folder_;
  const std::string data_ = folder_.Path("data");
  ServerProcess server_{{"--data-dir", data_}};
  const Connection client_{server_};
  SceneConfig config_ = TwoSensorConfig();
};

TEST_F(Adjustment, KeepsTheTracksAndIsReproducedByRecoveryTrackAndReplay) {
  const std::set<std::uint64_t> before = FirmIds(client_);
  ASSERT_EQ(before.size(), kTargetsASensor);
  config_.sensors[0].sigma_position_m = 25;
  EXPECT_THAT(Adjust(config_).errors, HasSubstr("goes on with 3 tracks"));
  SendInStep(client_, 20, 40);
  EXPECT_THAT(FirmIds(client_),
              testing::AllOf(testing::IsSupersetOf(before), testing::SizeIs(2 * kTargetsASensor)));
  const std::vector<TrackUpdate> picture = client_.ListTracks();

  server_.Stop(SIGKILL);
  const std::string tracked = RunRadartrack({"track", data_}).output;
  EXPECT_THAT(tracked, HasSubstr(",other,"));
  EXPECT_THAT(RunRadartrack({"track", data_, "--smooth"}).errors,
              HasSubstr("180 plots, 6 tracks\n"));
  const ServerProcess other;
  EXPECT_EQ(
      RunRadartrack({"replay", data_, "--server", other.address(), "--speed", "max", "-o", "-"})
          .output,
      tracked);
  EXPECT_EQ(Connection(other).ListTracks(), picture);

  const ServerProcess restarted({"--data-dir", data_});
  EXPECT_EQ(Connection(restarted).ListTracks(), picture);
  EXPECT_EQ(FromProto(Connection(restarted).GetScene().config()), config_);
}

TEST_F(Adjustment, ThatIsRefusedLeavesNoTrace) {
  v1::Scene scene = client_.GetScene();
  scene.clear_clock_stood_s();
  SceneConfig moved = config_;
  moved.origin = GeodeticPoint{51, 8};
  EXPECT_THAT(Adjust(moved).errors, HasSubstr("origin cannot change"));
  config_.tracker.filter = FilterKind::kKalman;
  EXPECT_EQ(Adjust(config_).exit_code, 1);
  EXPECT_THAT(client_.Call(&Connection::Stub::AdjustScene),
              HasStatus(grpc::INVALID_ARGUMENT, "config_toml"));

  server_.Stop(SIGKILL);
  const ServerProcess restarted({"--data-dir", data_});
  EXPECT_EQ(Connection(restarted).GetScene().DebugString(), scene.DebugString());
}

TEST_F(Adjustment, ShowsTheSettingsToEditAndSaysWhichSensorItShutsOut) {
  const Outcome shown = RunRadartrack({"adjust", "--server", server_.address(), "--show"});
  EXPECT_THAT(shown.output, HasSubstr("# Sensor \"grid\": 60 plots; lag 0.00 s"));
  EXPECT_EQ(ParseSceneToml(shown.output, "shown"), FromProto(client_.GetScene().config()));
  config_.sensors.erase(config_.sensors.begin());
  EXPECT_THAT(Adjust(config_).errors, HasSubstr("sensor \"grid\" is not listed"));
}

}  // namespace
}  // namespace radartrack::test
