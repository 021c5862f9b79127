#include <gmock/gmock.h>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;

Vector2 Jet(int number, double time_s) {
  return 50e3 * Direction(70.0 * number) + time_s * 150 * Direction(40.0 * number);
}

TEST(AnyScan, APhasedArrayMayGiveItsFramesToSomeTargetsOnlyNowAndThen) {
  TrackerRun run({});
  for (int frame = 0; frame < 400; ++frame) {
    for (int jet = 0; jet < 5; ++jet) {
      if (jet < 2 || (frame + 3 * jet) % 8 == 0)
        run.tracker.Add(PlotOf(0.5 * frame, Jet(jet, 0.5 * frame)));
    }
  }
  EXPECT_EQ(run.ConfirmedIds().size(), 5);
  EXPECT_EQ(run.counters().tracks_confirmed, 5);
}

TEST(AnyScan, TargetsThatAreReportedInTurnAreNotOneNoisyTarget) {
  for (const int boats : {2, 3, 4}) {
    TrackerRun run({});
    for (int t = 0; t < 300; ++t) {
      const int boat = t < 22 ? 0 : t % boats;
      run.tracker.Add(
          PlotOf(t, (900 + 500.0 * boat) * Direction(130.0 * boat) + t * Direction(50.0 * boat)));
    }
    EXPECT_EQ(run.ConfirmedIds().size(), boats);
    for (const TrackUpdate& update : run.updates) {
      if (!update.plot) continue;
      ASSERT_LT(Length(update.plot_position_m - Vector2{update.position_m.x, update.position_m.y}),
                50)
          << boats;
    }
  }
}

TEST(AnyScan, ARadarThatSlowsDownKeepsItsIdsAndSaysItsNewPeriod) {
  TrackerRun run({});
  for (int t = 0; t < 500; t += t < 120 ? 1 : 12) {
    for (int jet = 0; jet < 4; ++jet) run.tracker.Add(PlotOf(t, Jet(jet, t)));
  }
  EXPECT_EQ(run.ConfirmedIds().size(), 4);
  EXPECT_THAT(run.Said(Notice::Kind::kSensorDiscovered), HasSubstr("every 12 s"));
}

// By how long the first track comes out after its own time, with no settings.
double FirstDelayS(const std::vector<Plot>& plots) {
  TrackerRun run({});
  for (const Plot& plot : plots) {
    run.tracker.Add(plot);
    if (!run.updates.empty()) return plot.time_s - run.updates[0].time_s;
  }
  return INFINITY;
}

TEST(FirstPicture, ComesWithinTwoSecondsOrAboutAScan) {
  for (const char* name : {"road", "people", "drones"})
    EXPECT_LT(FirstDelayS(Simulate(Shortened(name, 10)).plots), 2) << name;
  for (const char* name : {"harbour", "airways", "terminal"}) {
    const Scenario scenario = Shortened(name, 60);
    EXPECT_LT(FirstDelayS(Simulate(scenario).plots), 1.3 * scenario.sensors[0].scan_period_s)
        << name;
  }
}

TEST(FirstPicture, DoesNotWaitForEvenFrames) {
  std::vector<Plot> plots;
  double time_s = 0;
  for (int frame = 0; frame < 400; ++frame, time_s += 0.03 + 0.013 * (frame * frame % 7)) {
    for (const double x_m : {-0.1, 0.0, 0.1})
      plots.push_back({time_s, "", CartesianPosition{x_m, 2 + 0.5 * time_s}});
  }
  EXPECT_LT(FirstDelayS(plots), 2);
}

// The longest that a 10 Hz radar's picture trails its plots, once `other` has begun to give these.
double LongestHoldS(const std::vector<Plot>& others, TrackerRun& run) {
  double longest_s = 0;
  auto other = others.begin();
  for (int frame = 0; frame < 600; ++frame) {
    const double time_s = 0.1 * frame;
    for (; other != others.end() && other->time_s <= time_s; ++other) run.tracker.Add(*other);
    for (const double x_m : {-8, 0, 8})
      run.tracker.Add(Plot{time_s, "radar", CartesianPosition{x_m, 20 + 2 * time_s}});
    if (time_s > others[0].time_s)
      longest_s = std::max(longest_s, time_s - run.updates.back().time_s);
  }
  return longest_s;
}

TEST(OccasionalSensor, OneCameraPlotHoldsNobodyUp) {
  TrackerRun run({});
  EXPECT_LT(LongestHoldS({{20, "camera", CartesianPosition{0, 60}}}, run), 0.5);
}

TEST(OccasionalSensor, SparseReportsHoldNobodyUpAndAreNotCalledSilent) {
  std::vector<Plot> reports;
  for (const double time_s : {10, 12, 14, 16, 18, 20, 22, 33, 35, 47, 49})
    reports.push_back({.time_s = time_s,
                       .sensor = "ais",
                       .position = CartesianPosition{900, time_s},
                       .mmsi = 1,
                       .source = PlotSource::kAis});
  TrackerRun run({.tracker = {.reorder_window_s = 0.1}});
  EXPECT_LT(LongestHoldS(reports, run), 0.5);
  EXPECT_EQ(run.counters().plots_late, 0);
  EXPECT_EQ(run.Count(Notice::Kind::kSensorSilent), 0);
}

TEST(OccasionalSensor, TheWaitForASteadyOneThatStopsIsReported) {
  SceneConfig config = StaringScene();
  config.sensors.push_back(config.sensors[0]);
  config.sensors[1].id = "second";
  TrackerRun run(config);
  for (int t = 0; t < 23; ++t) {
    run.tracker.Add(PlotOf(t, Airliner(t)));
    if (t <= 20) run.tracker.Add(PlotOf(t, Airliner(t), "second"));
  }
  EXPECT_NEAR(run.tracker.Status().wait_s, 2, 0.1);
}

TEST(Silence, AGapOfUnderASecondIsNoNews) {
  const auto notices = [](int missing) {
    TrackerRun run({});
    for (int frame = 0; frame < 200; ++frame) {
      run.tracker.Add(Plot{0.05 * frame, "steady", CartesianPosition{30, 20 + 0.5 * frame}});
      if (frame < 100 || frame >= 100 + missing)
        run.tracker.Add(Plot{0.05 * frame, "", CartesianPosition{0, 20 + 0.5 * frame}});
    }
    return run.Count(Notice::Kind::kSensorSilent);
  };
  EXPECT_EQ(notices(15), 0);
  EXPECT_EQ(notices(40), 1);
}

TEST(Advice, ASensorThatSeesEverythingIsSaidTo) {
  SceneConfig config = StaringScene();
  TrackerRun run(config);
  EXPECT_EQ(
      run.Play(AirlinerPlots(0, 200)).tracker.Status().sensors[0].config.detection_probability, 1);
}

}  // namespace
}  // namespace radartrack::test
