#include <gmock/gmock.h>

#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

TEST(FrozenSensor, ItsRepeatsDoNotPileUpButANewPlotAmongThemIsTracked) {
  TrackerRun run(StaringScene());
  const auto newcomer = [](int t) { return PlotOf(t, Airliner(t) + Vector2{0, 5000}); };
  for (const Plot& plot : AirlinerPlots(0, 10)) run.tracker.Add(plot);
  for (int repeat = 0; repeat < 10'000; ++repeat) run.tracker.Add(PlotOf(10, Airliner(10)));
  const std::uint64_t queued = run.tracker.Status().plots_queued;
  EXPECT_LT(queued, 20);
  run.tracker.Add(newcomer(10));
  EXPECT_EQ(run.tracker.Status().plots_queued, queued + 1);
  for (int t = 11; t < 20; ++t) {
    run.tracker.Add(PlotOf(t, Airliner(t)));
    run.tracker.Add(newcomer(t));
  }
  run.tracker.Add(EndOfLog{});
  EXPECT_THAT(run.ConfirmedIds(), testing::SizeIs(2));
  EXPECT_EQ(run.tracker.Status().counters.plots_by_fate[Fate::kDuplicate], 9999);
}

}  // namespace
}  // namespace radartrack::test
