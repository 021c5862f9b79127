#include <gmock/gmock.h>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;

TEST(Ghosts, SplitsAndReflectionsStayOffThePictureAndReflectorsAreNamed) {
  const Scenario scenario = NamedScenario("ghosts");
  EXPECT_LT(GospaOverIdeal(scenario), 1.2);
  SceneConfig config = SceneConfigFor(scenario);
  TrackerRun run(config);
  EXPECT_THAT(run.Play(Simulate(scenario).plots).Said(Notice::Kind::kLearned),
              HasSubstr("has a reflector at"));
  config.tracker.suppress_ghosts = false;
  EXPECT_GT(TrackerRun(config).Play(Simulate(scenario).plots).ConfirmedIds().size(),
            1.3 * run.ConfirmedIds().size());
}

// A second aircraft with the first's address, which appears after it at `offset_m` from it.
std::size_t TracksOfNamesakes(Vector2 offset_m, Vector2 extra_mps) {
  SceneConfig config = StaringScene();
  config.sensors[0].rotating = true;
  config.sensors[0].scan_period_s = 4;
  TrackerRun run(config);
  for (int t = 0; t < 240; t += 4) {
    for (const Vector2 position_m : {Airliner(t), Airliner(t) + offset_m + t * extra_mps}) {
      Plot plot = PlotOf(t, position_m);
      plot.mode_s = 0xABCDEF;
      if (t > 40 || position_m == Airliner(t)) run.tracker.Add(plot);
    }
  }
  run.tracker.Add(EndOfLog{});
  EXPECT_EQ(run.counters().tracks_confirmed, run.ConfirmedIds().size());
  return run.ConfirmedIds().size();
}

TEST(Ghosts, TwoRealAircraftWithOneAddressBothStay) {
  EXPECT_EQ(TracksOfNamesakes({5e4, 3e4}, {-100, 50}), 2);
  EXPECT_EQ(TracksOfNamesakes({0, 3e3}, {}), 2);
  EXPECT_EQ(TracksOfNamesakes({0, -3e3}, {}), 2);
}

TEST(Ghosts, APersonAndTheirEchoesThatAppearTogetherGiveOneTrack) {
  int with_one_track = 0;
  for (std::uint64_t seed = 1; seed <= 16; ++seed) {
    Scenario scenario = NamedScenario("people", seed);
    scenario.traffic.targets = 1;
    scenario.duration_s = 2;
    if (TrackerRun({}).Play(Simulate(scenario).plots).ConfirmedIds().size() == 1) ++with_one_track;
  }
  EXPECT_GE(with_one_track, 15);
}

TEST(Ghosts, AWingmanIsNoSplitPlot) {
  TrackerRun run(StaringScene());
  for (int t = 0; t < 40; ++t) {
    run.tracker.Add(PlotOf(t, Airliner(t)));
    if (t >= 20) run.tracker.Add(PlotOf(t, Turned(Airliner(t), Direction(1))));
  }
  EXPECT_EQ(run.ConfirmedIds().size(), 2);
}

TEST(Ghosts, SplitsWithoutAnIdentityStartNoTrack) {
  TrackerRun run(StaringScene());
  for (int t = 0; t < 100; ++t) {
    run.tracker.Add(PlotOf(t, Airliner(t)));
    if (t >= 20 && t % 7 < 3) run.tracker.Add(PlotOf(t, Turned(Airliner(t), Direction(1.5))));
  }
  EXPECT_EQ(run.ConfirmedIds().size(), 1);
}

}  // namespace
}  // namespace radartrack::test
