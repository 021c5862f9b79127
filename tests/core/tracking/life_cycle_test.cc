#include <gmock/gmock.h>

#include <algorithm>
#include <map>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using enum TrackStatus;
using testing::ElementsAre;

TEST(LifeCycle, ATrackPassesThroughEveryStatus) {
  TrackerRun run(StaringScene(), /*tentative=*/true);
  run.Play(AirlinerPlots(0, 20));
  run.tracker.Add(ClockTick{500});
  EXPECT_THAT(run.Statuses(1), ElementsAre(kTentative, kConfirmed, kCoasting, kLost, kDeleted));
  EXPECT_EQ(run.Last(1).deletion_reason, DeletionReason::kTimedOut);
}

TEST(LifeCycle, AMissBearsTheTimeAtWhichItWasEstablished) {
  TrackerRun run(StaringScene());
  run.Play(AirlinerPlots(0, 20));
  run.tracker.Add(ClockTick{20.9});
  const TrackUpdate& miss = run.Last(1);
  EXPECT_EQ(miss.status, kCoasting);
  EXPECT_GT(miss.time_s, 20);
  EXPECT_FALSE(miss.plot);
  EXPECT_EQ(miss.health.misses, 1);
  EXPECT_DOUBLE_EQ(miss.health.plot_age_s, miss.time_s - 19);
  EXPECT_NEAR(miss.position_m.x, Airliner(miss.time_s).x, 5);
}

TEST(LifeCycle, ALonePlotIsDeletedUnconfirmed) {
  TrackerRun run(StaringScene(), /*tentative=*/true);
  run.Play(AirlinerPlots(0, 1));
  run.tracker.Add(ClockTick{30});
  EXPECT_EQ(run.Last(1).deletion_reason, DeletionReason::kUnconfirmed);
  EXPECT_FALSE(run.Last(1).ever_confirmed);
}

TEST(LifeCycle, ALostTrackReturnsWithItsId) {
  TrackerRun run(StaringScene());
  run.Play(AirlinerPlots(0, 20)).Play(AirlinerPlots(30, 40));
  EXPECT_THAT(run.ConfirmedIds(), ElementsAre(1));
  EXPECT_THAT(run.Statuses(1), ElementsAre(kConfirmed, kCoasting, kLost, kConfirmed));
  EXPECT_EQ(
      std::ranges::count(run.updates, ResetReason::kReacquired,
                         [](const TrackUpdate& update) { return update.health.reset_reason; }),
      1);
}

TEST(LifeCycle, InClutterALostTrackWaitsForItsSuccessorToConfirm) {
  Scenario scenario;
  scenario.traffic.targets = 0;
  scenario.sensors[0].false_plots_per_scan = 150;
  std::vector<Plot> plots = Simulate(scenario).plots;
  for (int t = 0; t < 300; t += 4) {
    if (t <= 200 || t >= 228) plots.push_back(PlotOf(t, Airliner(t)));
  }
  std::ranges::stable_sort(plots, {}, &Plot::time_s);
  TrackerRun run(SceneConfigFor(scenario));
  run.Play(plots);

  std::set<std::uint64_t> ids;
  for (const TrackUpdate& update : run.updates) {
    if (Length(Horizontal(update.position_m) - Airliner(update.time_s)) < 200) {
      ids.insert(update.track_id);
    }
  }
  ASSERT_EQ(ids.size(), 1);
  EXPECT_EQ(run.Last(*ids.begin()).time_s, 296);
}

TEST(LifeCycle, ASlowRadarGetsSeveralLooksForALostTrack) {
  SceneConfig config = StaringScene();
  config.sensors[0].scan_period_s = 12;
  TrackerRun run(config);
  for (int t = 0; t < 240; t += 12) {
    if (t < 120 || t >= 168) run.tracker.Add(PlotOf(t, Airliner(t)));
  }
  run.tracker.Add(EndOfLog{});
  EXPECT_THAT(run.Statuses(1), ElementsAre(kConfirmed, kCoasting, kLost, kConfirmed));
}

TEST(LifeCycle, ATrackThatLeavesTheCoverageIsOffThePictureAtOnce) {
  SceneConfig config = StaringScene();
  config.sensors[0].sector = Sector{300, 345};  // The airliner leaves it at 23.2 s.
  TrackerRun run(config);
  run.Play(AirlinerPlots(0, 24));
  run.tracker.Add(ClockTick{500});
  EXPECT_THAT(run.Statuses(1), ElementsAre(kConfirmed, kLost, kDeleted));
  EXPECT_EQ(run.Last(1).deletion_reason, DeletionReason::kLeftCoverage);
}

TEST(LifeCycle, OutliersAndRepeatedPlotsStartNoTwin) {
  for (const double off_m : {0, 100, 150, 200, 300, 500}) {
    TrackerRun run(StaringScene());
    for (int t = 0; t < 60; ++t) {
      run.tracker.Add(PlotOf(t, Airliner(t) + Vector2{0, t == 30 ? off_m : 0}));
      if (off_m == 0) run.tracker.Add(PlotOf(t, Airliner(t)));
    }
    EXPECT_THAT(run.ConfirmedIds(), ElementsAre(1)) << off_m;
  }
}

TEST(LifeCycle, TwinsAreMerged) {
  // Split plots start a second track. From then on the two have one plot between them.
  TrackerRun run(StaringScene());
  for (int t = 0; t < 40; ++t) {
    const double side = t % 2 == 0 ? 1 : -1;
    run.tracker.Add(PlotOf(t, Airliner(t) + Vector2{0, 20 * side}));
    if (t < 4) run.tracker.Add(PlotOf(t, Airliner(t) - Vector2{0, 20 * side}));
  }
  ASSERT_THAT(run.ConfirmedIds(), ElementsAre(1, 2));
  EXPECT_EQ(run.Last(2).deletion_reason, DeletionReason::kMerged);
  EXPECT_EQ(run.Last(2).merged_into, 1);
  EXPECT_EQ(run.Last(1).status, kConfirmed);
}

TEST(LifeCycle, MOfNCountsLooks) {
  SceneConfig config = StaringScene();
  config.tracker.confirmation = Confirmation::kMOfN;
  config.tracker.confirm_hits = 4;
  config.tracker.confirm_looks = 5;
  config.tracker.lose_misses = 6;
  TrackerRun run(config);
  run.Play(AirlinerPlots(0, 2)).Play(AirlinerPlots(3, 10));
  run.tracker.Add(ClockTick{20});
  EXPECT_EQ(run.updates.front().time_s, 4);
  EXPECT_EQ(run.Last(1).status, kLost);
  EXPECT_EQ(run.Last(1).health.misses, 6);

  TrackerRun too_few(config);
  too_few.Play(AirlinerPlots(0, 2)).Play(AirlinerPlots(4, 7));
  EXPECT_TRUE(too_few.updates.empty());
}

TEST(LifeCycle, NoTrackStartsInAZoneButOneMayCrossIt) {
  SceneConfig config = StaringScene();
  config.no_start_zones = {{{{-8e3, 15e3}, {0, 15e3}, {0, 25e3}, {-8e3, 25e3}}}};
  EXPECT_TRUE(TrackerRun(config, true).Play(AirlinerPlots(15, 45)).updates.empty());
  EXPECT_THAT(TrackerRun(config).Play(AirlinerPlots(0, 45)).Statuses(1), ElementsAre(kConfirmed));
}

TEST(LifeCycle, AMinimumSpeedKeepsStillTargetsOffThePicture) {
  SceneConfig config = StaringScene();
  config.tracker.min_speed_mps = 30;
  TrackerRun run(config);
  for (const Plot& plot : AirlinerPlots(0, 30)) {
    run.tracker.Add(plot);
    run.tracker.Add(PlotOf(plot.time_s, {5e3, 5e3}));
  }
  EXPECT_THAT(run.ConfirmedIds(), ElementsAre(1));
}

TEST(LifeCycle, TheClutterMapSlowsConfirmationOnlyWhereThereIsClutter) {
  Scenario scenario;
  scenario.traffic.targets = 0;
  scenario.sensors[0].false_plots_per_scan = 150;
  scenario.sensors[0].clutter_range_m = 15e3;
  TrackerRun run(SceneConfigFor(scenario));
  run.Play(Simulate(scenario).plots);
  EXPECT_LE(run.ConfirmedIds().size(), 5);

  run.Play(
      std::vector{PlotOf(302, {0, -80e3}), PlotOf(306, {0, -80.6e3}), PlotOf(310, {0, -81.2e3})});
  EXPECT_EQ(run.updates.back().status, kConfirmed);
  EXPECT_NEAR(run.updates.back().position_m.y, -81.2e3, 10);
}

TEST(LifeCycle, UpdatesKeepTheirPromisesInEveryScenario) {
  for (const ReadyScenario& ready : ReadyScenarios()) {
    SCOPED_TRACE(ready.name);
    Scenario scenario = ready.scenario;
    scenario.duration_s /= 3;
    const Simulation simulation = Simulate(scenario);
    TrackerRun run(SceneConfigFor(scenario), /*tentative=*/true);
    run.Play(simulation.plots);

    std::map<std::uint64_t, const TrackUpdate*> latest;
    std::set<std::uint64_t> used_plots;
    for (const TrackUpdate& update : run.updates) {
      if (const TrackUpdate* before = std::exchange(latest[update.track_id], &update)) {
        ASSERT_NE(before->status, kDeleted);
        ASSERT_LE(before->time_s, update.time_s);
      }
      ASSERT_EQ(update.status == kDeleted, update.deletion_reason != DeletionReason::kNone);
      ASSERT_GT(update.covariance(0, 0) * update.covariance(1, 1), Square(update.covariance(0, 1)));
      if (!update.plot) continue;
      ASSERT_TRUE(used_plots.insert(*update.plot).second);
      ASSERT_EQ(update.time_s, simulation.plots[*update.plot].time_s);
    }
    const auto count = [&](TrackStatus status) {
      return std::ranges::count_if(latest,
                                   [&](const auto& last) { return last.second->status == status; });
    };
    EXPECT_EQ(run.counters().tracks_confirmed, count(kConfirmed));
    EXPECT_EQ(run.counters().tracks_tentative, count(kTentative));
    EXPECT_EQ(run.counters().tracks_lost, count(kLost));

    std::erase_if(run.updates, [](const TrackUpdate& update) { return !update.ever_confirmed; });
    EXPECT_TRUE(run.updates == TrackerRun(SceneConfigFor(scenario)).Play(simulation.plots).updates);
  }
}

}  // namespace
}  // namespace radartrack::test
