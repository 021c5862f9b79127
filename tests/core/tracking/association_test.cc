#include <gmock/gmock.h>

#include <string>
#include <utility>
#include <vector>

#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using enum TrackStatus;
using testing::ElementsAre;

// So far out that a gate is ten times wider than it is deep. The search for plots is a circle, and
// finds many that the gate must refuse.
Vector2 FarAirliner(double time_s) { return {200 * time_s, 200e3}; }

TEST(Association, ALonePlotOutsideTheGateStartsItsOwnTrack) {
  TrackerRun run(StaringScene(), /*tentative=*/true);
  for (int t = 0; t < 20; ++t) run.tracker.Add(PlotOf(t, FarAirliner(t)));
  run.Play(std::vector{PlotOf(20, FarAirliner(20) + Vector2{0, 400})});
  run.tracker.Add(ClockTick{20.9});
  EXPECT_EQ(run.Last(1).status, kCoasting);
  EXPECT_EQ(run.Last(2).plot, 20);
}

TEST(Association, ALostTrackThatMayNotTakeALonePlotInItsGateWaitsOnTheNewTrack) {
  SceneConfig config = StaringScene();
  config.tracker.max_lost_s = 10;
  std::vector<std::string> fates;
  for (int off_m = 0; off_m < 2000; off_m += 50) {
    TrackerRun run(config);
    run.Play(AirlinerPlots(0, 20));
    run.tracker.Add(PlotOf(29, Airliner(29) + Vector2{0, 1.0 * off_m}));
    run.tracker.Add(ClockTick{30});
    const TrackStatus status = run.Last(1).status;
    const std::string fate = status == kConfirmed ? "returns" : status == kLost ? "waits" : "ends";
    if (fates.empty() || fates.back() != fate) fates.push_back(fate);
  }
  EXPECT_THAT(fates, ElementsAre("returns", "waits", "ends"));
}

TEST(Association, ATrackThatIsDueWaitsForAPlotJustBeyondTheSliceIfItIsInTheGate) {
  SceneConfig config = StaringScene();
  config.sensors[0].rotating = true;
  config.sensors[0].scan_period_s = 4;
  for (const auto& [off_m, status] : {std::pair{0.0, kConfirmed}, std::pair{1000.0, kCoasting}}) {
    TrackerRun run(config);
    for (int t = 0; t < 40; t += 4) run.tracker.Add(PlotOf(t, FarAirliner(t)));
    // The look is due at about 40.12 s, and the tick ends a slice between that and the plot.
    run.tracker.Add(PlotOf(40.2, FarAirliner(40.2) + Vector2{0, off_m}));
    run.tracker.Add(ClockTick{40.15});
    EXPECT_EQ(run.Last(1).status, status) << off_m;
  }
}

TEST(Association, ALonePlotIsGatedOnTheTrackAsAnotherSensorHasLeftIt) {
  SceneConfig config = StaringScene();
  config.sensors.push_back(config.sensors[0]);
  config.sensors[1].id = "other";
  std::vector<Plot> plots = AirlinerPlots(0, 1);
  plots.push_back(PlotOf(1, Airliner(1)));
  // A track of one plot could take this too, but not once the last has shown which way it flies.
  plots.push_back(PlotOf(1.1, Airliner(-1.1), "other"));
  TrackerRun run(config, /*tentative=*/true);
  run.Play(plots);
  EXPECT_EQ(run.Last(1).plot, 1);
  EXPECT_EQ(run.Last(2).plot, 2);
}

}  // namespace
}  // namespace radartrack::test
