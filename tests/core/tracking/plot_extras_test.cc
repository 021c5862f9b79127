#include <gmock/gmock.h>

#include <cmath>

#include "radartrack/core/geometry/units.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using testing::ElementsAre;

// Climbs at 5 m/s and passes right over the radar at 50 s.
Vector3 Overflight(double time_s) { return {200 * (time_s - 50), 0, 6000 + 5 * time_s}; }

Plot OverflightPlot(double time_s) {
  const Vector3 at = Overflight(time_s);
  return {time_s, "main", PolarPosition{std::hypot(at.x, at.z), at.x < 0 ? 270.0 : 90.0}, at.z};
}

void ExpectOverflightTracked(const TrackerRun& run) {
  ASSERT_THAT(run.ConfirmedIds(), ElementsAre(1));
  EXPECT_THAT(run.Statuses(1), ElementsAre(TrackStatus::kConfirmed));
  for (const TrackUpdate& update : run.updates) {
    if (update.time_s < 15) continue;
    EXPECT_NEAR(update.position_m.x, Overflight(update.time_s).x, 25) << update.time_s;
    EXPECT_NEAR(update.position_m.z, Overflight(update.time_s).z, 10) << update.time_s;
  }
  EXPECT_TRUE(run.Last(1).has_height);
  EXPECT_NEAR(run.Last(1).velocity_mps.z, 5, 0.2);
}

TEST(PlotExtras, AltitudeCorrectsSlantRangeOverheadToo) {
  TrackerRun run(StaringScene());
  for (int t = 0; t < 100; ++t) run.tracker.Add(OverflightPlot(t));
  ExpectOverflightTracked(run);
}

TEST(PlotExtras, TheTracksHeightStandsInForAMissingOrGarbledAltitude) {
  TrackerRun run(StaringScene());
  for (int t = 0; t < 100; ++t) {
    Plot plot = OverflightPlot(t);
    if (t == 0 || t % 7 == 6) plot.altitude_m.reset();
    if (t == 30) plot.altitude_m = 900;
    run.tracker.Add(plot);
  }
  ExpectOverflightTracked(run);
}

TEST(PlotExtras, ElevationOrZGivesAThirdDimension) {
  for (const bool polar : {true, false}) {
    TrackerRun run(StaringScene());
    for (int t = 0; t < 100; ++t) {
      const Vector3 at = Overflight(t);
      Plot plot = OverflightPlot(t);
      plot.altitude_m.reset();
      std::get<PolarPosition>(plot.position).elevation_deg =
          std::atan2(at.z, std::abs(at.x)) / kRadiansPerDegree;
      if (!polar) plot.position = CartesianPosition{at.x, at.y, at.z};
      run.tracker.Add(plot);
    }
    ExpectOverflightTracked(run);
  }
}

TEST(PlotExtras, RangeRateStartsTheVelocity) {
  Plot plot = PlotOf(0, {0, 20e3});
  plot.range_rate_mps = -120;
  TrackerRun run(StaringScene(), /*tentative=*/true);
  run.Play({&plot, 1});
  EXPECT_NEAR(run.Last(1).velocity_mps.y, -120, 0.1);
}

TEST(PlotExtras, RangeRateKeepsANearerStrayOutOfTheGate) {
  TrackerRun run(StaringScene());
  for (int t = 0; t <= 20; ++t) {
    Plot plot = PlotOf(t, {0, 20e3 + 100 * t});
    if (t == 20) {
      plot.range_rate_mps = 0;
      run.tracker.Add(plot);
      plot = PlotOf(t, {0, 22'050});
    }
    plot.range_rate_mps = 100;
    run.tracker.Add(plot);
  }
  run.tracker.Add(EndOfLog{});
  EXPECT_EQ(run.Last(1).plot, 21);
}

TEST(PlotExtras, RangeRateSharpensTheTracks) {
  Scenario scenario = NamedScenario("drones");
  scenario.duration_s = 20;
  const double with_mps = ScoreOn(scenario, SceneConfigFor(scenario)).velocity_rmse_mps;
  scenario.sensors[0].sigma_range_rate_mps.reset();
  EXPECT_LT(with_mps, ScoreOn(scenario, SceneConfigFor(scenario)).velocity_rmse_mps);
}

TEST(PlotExtras, CodesKeepApartAircraftThatPositionCannot) {
  for (const bool mode_s : {true, false}) {
    TrackerRun run(StaringScene());
    for (int t = 0; t < 60; ++t) {
      for (const int aircraft : {0, 1}) {
        // They fly abreast, and their plots change sides at every scan.
        Plot plot = PlotOf(t, Airliner(t) + Vector2{0, (t + aircraft) % 2 == 0 ? 15.0 : -15.0});
        plot.mode_a = mode_s ? 01000 : 04501 + aircraft;
        if (mode_s) plot.mode_s = 0xABC000 + aircraft;
        run.tracker.Add(plot);
      }
    }
    ASSERT_THAT(run.ConfirmedIds(), ElementsAre(1, 2));
    for (const TrackUpdate& update : run.updates) {
      EXPECT_EQ(update.plot.value() % 2 + 1, update.track_id);
    }
  }
}

TEST(PlotExtras, CodesAreNeverTrustedAlone) {
  TrackerRun run(StaringScene());
  for (int t = 0; t < 60; ++t) {
    Plot plot = PlotOf(t, Airliner(t));
    plot.mode_a = t < 40 ? 04501 : 07700;
    plot.mode_s = t == 20 ? 0xABD000 : 0xABC000;
    plot.callsign = "RTK101";
    run.tracker.Add(plot);
    plot.position = PolarPosition{90e3, 180};  // Another aircraft, with the same codes.
    run.tracker.Add(plot);
  }
  ASSERT_THAT(run.ConfirmedIds(), ElementsAre(1, 2));
  for (const TrackUpdate& update : run.updates) {
    EXPECT_EQ(update.plot.value() % 2 + 1, update.track_id);
    EXPECT_EQ(update.mode_s, 0xABC000);
  }
  EXPECT_EQ(run.Last(1).mode_a, 07700);
  EXPECT_EQ(run.Last(1).callsign, "RTK101");
}

}  // namespace
}  // namespace radartrack::test
