#include <gmock/gmock.h>

#include <cmath>
#include <limits>
#include <random>
#include <stdexcept>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Tracker, ABadPlotIsRejectedWithItsCause) {
  constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
  TrackerRun run(StaringScene());
  for (const auto& [plot, words] : std::vector<std::pair<Plot, std::string>>{
           {{kNan, "main"}, "time_s is nan"},
           {{0, "main", PolarPosition{-5, 0}}, "range_m is -5"},
           {{0, "main", PolarPosition{5, kNan}}, "azimuth_deg is nan"},
           {{0, "main", CartesianPosition{0, HUGE_VAL}}, "y_m is inf"},
           {{0, "main", GeodeticPosition{91, 0}}, "latitude_deg is 91"},
           {{.sensor = "main", .mode_a = 010000}, "mode_a"},
           {{.sensor = "main", .callsign = std::string(65, 'x')}, "callsign"},
           {{0, "stranger"}, "unknown sensor \"stranger\""}}) {
    EXPECT_THAT(run.tracker.Add(plot).value().message, HasSubstr(words));
  }
  EXPECT_EQ(run.counters().plots_rejected, 8);
  EXPECT_EQ(run.counters().plots_accepted, 0);
}

TEST(Tracker, ABadConfigurationNamesTheKeyAndTheRule) {
  SceneConfig config = StaringScene();
  config.sensors[0].scan_period_s = -4;
  EXPECT_THAT([&] { Tracker(config, {}); },
              ThrowsMessage<std::invalid_argument>(
                  HasSubstr("sensor[0].scan_period_s is -4, but must be from 0.001")));
}

TEST(Tracker, ReconfiguringDeletesTheTracksAndReusesNoId) {
  TrackerRun run(StaringScene());
  run.Play(AirlinerPlots(0, 10));
  run.tracker.Reconfigure(StaringScene());
  run.Play(AirlinerPlots(0, 10));
  EXPECT_EQ(run.Last(1).deletion_reason, DeletionReason::kReconfigured);
  EXPECT_THAT(run.ConfirmedIds(), testing::ElementsAre(1, 2));
}

TEST(Tracker, LimitsAreKeptAndNamed) {
  TrackerRun few_sensors({.tracker = {.max_sensors = 1}});
  few_sensors.tracker.Add(PlotOf(0, {}, "a"));
  EXPECT_THAT(few_sensors.tracker.Add(PlotOf(0, {}, "b")).value().message,
              HasSubstr("max_sensors"));

  SceneConfig config = StaringScene();
  config.tracker.max_tracks = 2;
  TrackerRun run(config);
  run.Play(std::vector{PlotOf(0, {1e4, 0}), PlotOf(0, {2e4, 0}), PlotOf(0, {3e4, 0})});
  EXPECT_EQ(run.counters().tracks_tentative, 2);
  EXPECT_EQ(run.counters().plots_degraded, 1);
  EXPECT_THAT(run.notices.at(0).message, HasSubstr("max_tracks"));
}

TEST(Tracker, TwentyThousandPlotsOnOneSpotDegradeAndStayBounded) {
  for (const double spread_m : {0.001, 50.0}) {
    TrackerRun run(StaringScene());
    std::mt19937 random(1);
    std::uniform_real_distribution<double> unit;
    for (int t = 0; t < 4; ++t) {
      for (int i = 0; i < 20'000; ++i) {
        run.tracker.Add(
            PlotOf(t, Vector2{0, 2e4} + spread_m * Vector2{unit(random), unit(random)}));
      }
    }
    run.tracker.Add(EndOfLog{});
    EXPECT_GT(run.Count(Notice::Kind::kDegraded), 0);
    EXPECT_GT(run.counters().plots_degraded, 20'000);
    EXPECT_LT(run.counters().tracks_tentative + run.counters().tracks_confirmed, 1000);
  }
}

TEST(Tracker, ARestoredTrackerGoesOnExactlyAsTheOriginal) {
  for (const char* name : {"terminal", "two-radars", "drones", "misaligned", "with-adsb", "ghosts",
                           "point-cloud", "long-ships", "people"}) {
    for (const bool configured : {true, false}) {
      Scenario scenario = NamedScenario(name);
      scenario.duration_s /= 8;
      SceneConfig config = configured ? SceneConfigFor(scenario) : SceneConfig{};
      if (configured) config.origin = GeodeticPoint{50, 4};
      const std::vector<Plot> plots = Simulate(scenario).plots;
      TrackerRun whole(config, /*tentative=*/true);
      whole.Play(plots);

      TrackerRun broken(config, /*tentative=*/true);
      for (std::size_t i = 0; i < plots.size(); ++i) {
        if (i % (plots.size() / 12) == 5) {
          broken.tracker =
              Tracker::Restore(config, broken.Output(true), broken.tracker.Checkpoint());
        }
        broken.tracker.Add(plots[i]);
      }
      broken.tracker.Add(EndOfLog{});
      EXPECT_TRUE(broken.updates == whole.updates) << name << configured;
      EXPECT_TRUE(broken.tracker.Status() == whole.tracker.Status()) << name << configured;
    }
  }
}

TEST(Tracker, ASectorFindsItsTracksWhicheverWayTheRadarTurns) {
  SceneConfig config = StaringScene();
  config.sensors[0].rotating = true;
  config.sensors[0].scan_period_s = 4;
  constexpr int kTargets = 90;
  for (const int way : {1, -1}) {
    TrackerRun run(config);
    for (int i = 0; i < 10 * kTargets; ++i) {
      const double range_m = 5e3 + 9e3 * (i % 10);
      run.tracker.Add(PlotOf(4.0 * i / kTargets, range_m * Direction(way * 360.0 * i / kTargets)));
    }
    run.tracker.Add(EndOfLog{});
    ASSERT_EQ(run.ConfirmedIds().size(), kTargets);
    for (const std::uint64_t id : run.ConfirmedIds()) EXPECT_EQ(run.Last(id).health.hits, 10);
  }
}

TEST(Tracker, ADamagedOrNewerCheckpointIsRefused) {
  TrackerRun run(StaringScene());
  const std::string good = run.Play(AirlinerPlots(0, 5)).tracker.Checkpoint();
  const auto expect_refusal = [](const std::string& checkpoint, const char* words) {
    EXPECT_THAT([&] { Tracker::Restore(StaringScene(), {}, checkpoint); },
                ThrowsMessage<std::runtime_error>(HasSubstr(words)));
  };
  expect_refusal("", "damaged");
  expect_refusal(good.substr(0, good.size() - 1), "damaged");
  expect_refusal(std::string(good).replace(good.find("0002"), 4, "0003"), "newer");
}

}  // namespace
}  // namespace radartrack::test
