#include <gmock/gmock.h>

#include <GeographicLib/Geodesic.hpp>
#include <GeographicLib/LocalCartesian.hpp>
#include <cmath>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using testing::ElementsAre;

constexpr Vector2 kSecondRadarM{30e3, -5e3};

SceneConfig TwoRadarScene() {
  SceneConfig config = StaringScene();
  config.sensors.push_back(config.sensors[0]);
  config.sensors[1].id = "slow";
  config.sensors[1].position_m = {kSecondRadarM.x, kSecondRadarM.y, 0};
  config.sensors[1].scan_period_s = 10;
  return config;
}

TEST(Sensors, ASilentOrBlindSensorDoesNotKillWhatAnotherSees) {
  for (const bool silent : {true, false}) {
    TrackerRun run(TwoRadarScene());
    for (int t = 0; t < 120; ++t) {
      if (t < 35) run.tracker.Add(PlotOf(t, Airliner(t)));
      if (!silent) run.tracker.Add(PlotOf(t, {0, -50e3}));
      if (t % 10 == 0) run.tracker.Add(PlotOf(t + 0.5, Airliner(t + 0.5), "slow", kSecondRadarM));
    }
    EXPECT_THAT(run.Statuses(1), testing::Not(testing::Contains(TrackStatus::kLost))) << silent;
    EXPECT_EQ(run.Last(1).sensor, "slow");
    EXPECT_EQ(run.tracker.Status().sensors[0].state,
              silent ? SensorState::kSilent : SensorState::kActive);
  }
}

TEST(Sensors, ADelayWidensTheReorderWindow) {
  SceneConfig config = TwoRadarScene();
  config.sensors[1].delay_s = 6;
  TrackerRun run(config);
  for (int t = 0; t < 60; ++t) {
    run.tracker.Add(PlotOf(t, Airliner(t)));
    if (t % 10 == 9) run.tracker.Add(PlotOf(t - 5.5, Airliner(t - 5.5), "slow", kSecondRadarM));
  }
  run.tracker.Add(EndOfLog{});
  EXPECT_THAT(run.ConfirmedIds(), ElementsAre(1));
  EXPECT_EQ(run.Last(1).health.hits, 66);
}

TEST(Sensors, UnplacedRadarsAreTrackedApartWithAWarning) {
  TrackerRun run({});
  for (int t = 0; t < 40; ++t) {
    run.tracker.Add(PlotOf(t, Airliner(t), "a"));
    run.tracker.Add(PlotOf(t + 5000, Airliner(t), "b"));  // Nor do they share a clock.
  }
  run.tracker.Add(EndOfLog{});
  ASSERT_EQ(run.ConfirmedIds().size(), 2);
  EXPECT_EQ(run.Last(*run.ConfirmedIds().begin()).frame, "a");
  EXPECT_EQ(run.Last(*run.ConfirmedIds().rbegin()).frame, "b");
  EXPECT_EQ(run.Count(Notice::Kind::kSensorUnplaced), 2);
  EXPECT_EQ(run.counters().plots_accepted, 80);
}

TEST(Sensors, WithNoConfigurationTheScanIsLearntAndNoPlotIsLost) {
  Scenario scenario = NamedScenario("airways");
  scenario.duration_s = 200;
  const Simulation simulation = Simulate(scenario);
  TrackerRun run({});
  run.Play(simulation.plots);

  const SceneStatus status = run.tracker.Status();
  EXPECT_EQ(status.sensors.at(0).config.rotating, true);
  EXPECT_NEAR(*status.sensors[0].config.scan_period_s, 4.8, 0.05);
  EXPECT_NEAR(*status.sensors[0].config.max_range_m, 200e3, 15e3);
  EXPECT_EQ(status.counters.plots_accepted, simulation.plots.size());
  EXPECT_LT(ScoreOn(scenario, {}).gospa_m,
            1.1 * ScoreOn(scenario, SceneConfigFor(scenario)).gospa_m);
}

TEST(Sensors, ASiteGivesLatitudeAndLongitudeRightToAMetreAt400Kilometres) {
  constexpr GeodeticPoint kSite{47.1, 8.4, 1200};
  const auto& earth = GeographicLib::Geodesic::WGS84();
  const GeographicLib::LocalCartesian antenna(kSite.latitude_deg, kSite.longitude_deg,
                                              kSite.height_m);
  for (const bool reported : {false, true}) {
    SceneConfig config = StaringScene();
    config.origin = GeodeticPoint{46.5, 7.0};
    config.sensors[0].position_m.reset();
    if (!reported) config.sensors[0].site = kSite;
    TrackerRun run(config);
    if (reported) run.tracker.Add(SensorReport{.time_s = 0, .sensor = "main", .site = kSite});

    GeodeticState truth;
    for (int t = 0; t < 60; ++t) {
      earth.Direct(kSite.latitude_deg, kSite.longitude_deg, 70, 390e3 + 200 * t, truth.latitude_deg,
                   truth.longitude_deg, truth.course_deg);
      Vector3 seen;
      antenna.Forward(truth.latitude_deg, truth.longitude_deg, 11e3, seen.x, seen.y, seen.z);
      run.tracker.Add(Plot{
          1.0 * t, "main",
          PolarPosition{std::hypot(seen.x, seen.y, seen.z), AzimuthDeg(Horizontal(seen))}, 11e3});
    }
    run.tracker.Add(EndOfLog{});

    const GeodeticState& found = run.Last(1).geodetic.value();
    double error_m = 0;
    earth.Inverse(found.latitude_deg, found.longitude_deg, truth.latitude_deg, truth.longitude_deg,
                  error_m);
    EXPECT_LT(error_m, 1);
    EXPECT_NEAR(found.speed_mps, 200, 0.1);
    EXPECT_NEAR(found.course_deg, truth.course_deg, 0.05);
    EXPECT_EQ(run.Last(1).frame, "");
  }
}

TEST(Sensors, AMovingSensorSeesABuoyStandStill) {
  SceneConfig config = StaringScene();
  config.tracker.motion = Motion::kSea;
  TrackerRun run(config);
  constexpr Vector2 kBuoyM{400, 900};
  for (int t = 0; t < 60; ++t) {
    const Vector2 boat_m{12.0 * t, 0};
    if (t % 5 == 0) {
      run.tracker.Add(SensorPose{1.0 * t, "main", Vector3{boat_m.x, 0, 0}, {12, 0, 0}, 90});
    }
    Plot plot = PlotOf(t, kBuoyM, "main", boat_m);
    auto& polar = std::get<PolarPosition>(plot.position);
    plot.range_rate_mps = -12 * Direction(polar.azimuth_deg).x;
    polar.azimuth_deg -= 90;
    run.tracker.Add(plot);
  }
  ASSERT_THAT(run.ConfirmedIds(), ElementsAre(1));
  EXPECT_LT(Length(Horizontal(run.Last(1).position_m) - kBuoyM), 0.1);
  EXPECT_LT(Length(Horizontal(run.Last(1).velocity_mps)), 0.01);
}

}  // namespace
}  // namespace radartrack::test
