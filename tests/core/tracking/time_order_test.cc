#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Scenario ShortAirways() {
  Scenario scenario = NamedScenario("airways");
  scenario.duration_s = 100;
  return scenario;
}

TEST(TimeOrder, DisorderWithinTheWindowChangesNoTrack) {
  const std::vector<Plot> plots = Simulate(ShortAirways()).plots;
  std::mt19937 random(1);
  std::vector<std::pair<double, Plot>> arrivals;
  for (const Plot& plot : plots) {
    const bool tied = !arrivals.empty() && arrivals.back().second.time_s == plot.time_s;
    arrivals.emplace_back(tied ? arrivals.back().first : plot.time_s + (random() % 900) / 1e3,
                          plot);
  }
  std::ranges::stable_sort(arrivals, {}, &std::pair<double, Plot>::first);
  std::vector<Plot> shuffled;
  shuffled.reserve(plots.size());
  for (const auto& [arrival_s, plot] : arrivals) shuffled.push_back(plot);

  const SceneConfig config = SceneConfigFor(ShortAirways());
  TrackerRun in_order(config);
  ASSERT_FALSE(in_order.Play(plots).updates.empty());
  EXPECT_TRUE(TrackerRun(config).Play(shuffled).updates == in_order.updates);
}

TEST(TimeOrder, EachPlotKeepsItsCallsignWhileItWaits) {
  const auto callsign_at = [](double time_s) {
    return "a name too long to be inline " + std::to_string(time_s);
  };
  TrackerRun run(StaringScene(), /*tentative=*/true);
  // Out of order, and then held after a gap.
  for (const double time_s : {0.0, 2.0, 1.1, 3.0, 4.0, 5.0, 20.0, 21.0, 22.0, 23.0}) {
    Plot plot = PlotOf(time_s, Airliner(time_s));
    plot.callsign = callsign_at(time_s);
    ASSERT_FALSE(run.tracker.Add(plot));
    if (time_s == 1.1 || time_s == 21) {
      run.tracker = Tracker::Restore(StaringScene(), run.Output(true), run.tracker.Checkpoint());
    }
  }
  run.tracker.Add(EndOfLog{});
  std::erase_if(run.updates, [](const TrackUpdate& update) { return !update.plot; });
  ASSERT_EQ(run.updates.size(), 10);
  for (const TrackUpdate& update : run.updates) {
    EXPECT_EQ(update.callsign, callsign_at(update.time_s));
  }
}

TEST(TimeOrder, TracksComeOutWithinAQuarterTurnAndTheWindow) {
  TrackerRun run(SceneConfigFor(ShortAirways()));
  double newest_s = 0;
  for (const Plot& plot : Simulate(ShortAirways()).plots) {
    run.updates.clear();
    run.tracker.Add(plot);
    // These updates were not yet out when the previous plot came.
    for (const TrackUpdate& update : run.updates) ASSERT_LE(newest_s - update.time_s, 4.8 / 4 + 1);
    newest_s = plot.time_s;
  }
  EXPECT_GT(run.counters().tracks_confirmed, 20);
}

TEST(TimeOrder, ATickBringsAFrameOutAtOnce) {
  TrackerRun run(StaringScene());
  for (const Plot& plot : AirlinerPlots(0, 10)) {
    ASSERT_FALSE(run.tracker.Add(plot));
    run.tracker.Add(ClockTick{plot.time_s});
    if (plot.time_s >= 3) {
      EXPECT_EQ(run.Last(1).time_s, plot.time_s);
    }
  }
}

TEST(TimeOrder, ALatePlotIsCountedAndTheRunGoesOn) {
  for (const double late_s : {17.5, 8.0}) {
    TrackerRun run(StaringScene());
    for (const Plot& plot : AirlinerPlots(0, 20)) run.tracker.Add(plot);
    const auto rejection = run.tracker.Add(PlotOf(late_s, {0, 1e3}));
    run.Play(AirlinerPlots(20, 30));

    ASSERT_TRUE(rejection);
    EXPECT_EQ(rejection->cause, Rejection::Cause::kLate);
    EXPECT_THAT(rejection->message, HasSubstr("reorder window"));
    EXPECT_EQ(run.counters().plots_late, 1);
    EXPECT_EQ(run.counters().plots_accepted, 30);
    EXPECT_THAT(run.Statuses(1), ElementsAre(TrackStatus::kConfirmed));
  }
}

TEST(TimeOrder, AWildTimeNeitherStallsNorWipesTheScene) {
  for (const double wild_s : {22.5, 100.0, 1e9, -1e9}) {
    for (const int place : {0, 20, 40}) {
      SCOPED_TRACE(testing::Message() << wild_s << " at " << place);
      std::vector<Plot> plots = AirlinerPlots(0, 40);
      plots.insert(plots.begin() + place, PlotOf(wild_s, {0, 1e3}));
      TrackerRun run(StaringScene());
      run.Play(plots);
      ASSERT_EQ(run.ConfirmedIds().size(), 1);
      EXPECT_THAT(run.Statuses(*run.ConfirmedIds().begin()), ElementsAre(TrackStatus::kConfirmed));
      EXPECT_EQ(run.updates.back().time_s, 39);
      EXPECT_GE(run.counters().plots_accepted, 40);
    }
  }
}

TEST(TimeOrder, AGapOfMinutesIsCoastedThrough) {
  std::vector<Plot> plots = AirlinerPlots(0, 20);
  for (const Plot& plot : AirlinerPlots(400, 420)) plots.push_back(plot);
  TrackerRun run(StaringScene());
  run.Play(plots);
  EXPECT_THAT(run.ConfirmedIds(), ElementsAre(1, 2));
  EXPECT_EQ(run.Last(1).deletion_reason, DeletionReason::kTimedOut);
  EXPECT_LT(run.Last(1).time_s, 100);
  EXPECT_EQ(run.counters().plots_accepted, 40);
  EXPECT_EQ(run.Count(Notice::Kind::kSensorSilent), 1);
  EXPECT_EQ(run.Count(Notice::Kind::kSensorResumed), 1);
}

TEST(TimeOrder, AClockThatJumpsBackRestartsThePicture) {
  TrackerRun run(StaringScene());
  for (const Plot& plot : AirlinerPlots(0, 60)) run.tracker.Add(plot);
  run.Play(AirlinerPlots(0, 60));
  EXPECT_THAT(run.ConfirmedIds(), ElementsAre(1, 2));
  EXPECT_EQ(run.Last(1).deletion_reason, DeletionReason::kClockJump);
  EXPECT_EQ(run.Last(2).time_s, 59);
  EXPECT_EQ(run.counters().clock_jumps, 1);
  EXPECT_EQ(run.counters().plots_accepted, 120);
  EXPECT_EQ(run.Count(Notice::Kind::kClockJump), 1);
}

TEST(TimeOrder, ABacklogFromOneSensorIsLateAndNoJump) {
  SceneConfig config = StaringScene();
  config.sensors.push_back(config.sensors[0]);
  config.sensors[1].id = "slow link";
  TrackerRun run(config);
  for (const Plot& plot : AirlinerPlots(0, 60)) run.tracker.Add(plot);
  for (int t = 0; t < 20; ++t) run.tracker.Add(PlotOf(t, Airliner(t), "slow link"));
  run.Play(AirlinerPlots(60, 70));
  EXPECT_EQ(run.counters().plots_late, 20);
  EXPECT_THAT(run.Statuses(1), ElementsAre(TrackStatus::kConfirmed));
}

}  // namespace
}  // namespace radartrack::test
