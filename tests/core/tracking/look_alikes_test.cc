#include <gmock/gmock.h>
#include <random>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

// Each of these real targets looks like something that the tracker keeps off the picture.

const SimulatedSensor kMarineRadar{.scan_period_s = 2.5,
                                   .max_range_m = 6e3,
                                   .sigma_range_m = 5,
                                   .sigma_azimuth_deg = 0.2,
                                   .false_plots_per_scan = 2,
                                   .scattering = Scattering{.metres_per_plot = 20}};
const SimulatedSensor kRoadRadar{.rotating = false,
                                 .scan_period_s = 0.1,
                                 .max_range_m = 150,
                                 .sigma_range_m = 0.15,
                                 .sigma_azimuth_deg = 0.5,
                                 .sigma_range_rate_mps = 0.1,
                                 .false_plots_per_scan = 0.5,
                                 .scattering = Scattering{.metres_per_plot = 0.8}};
const SimulatedSensor kRoomRadar{
    .rotating = false,
    .scan_period_s = 0.1,
    .max_range_m = 20,
    .sigma_range_m = 0.04,
    .sigma_azimuth_deg = 1.5,
    .sigma_range_rate_mps = 0.05,
    .false_plots_per_scan = 0.5,
    .scattering = Scattering{.metres_per_plot = 0.012, .limb_speed_share = 0.3}};

void ExpectEachTracked(Scenario scenario) {
  for (scenario.seed = 1; scenario.seed <= 3; ++scenario.seed) {
    const TrackScore score = ScoreOn(scenario, SceneConfigFor(scenario));
    EXPECT_LE(score.worst_missed_share, 0.15) << "seed " << scenario.seed;
    EXPECT_LT(score.false_per_scan, 0.5) << "seed " << scenario.seed;
  }
}

TEST(LookAlikes, ADinghyIsNoFragmentOfDistantShips) {
  ExpectEachTracked(PlannedScene(Motion::kSea, kMarineRadar, 80,
                                 {{0, {-2500, 2500}, 90, 5, 0, {200, 30}},
                                  {0, {2500, -2000}, 280, 4, 0, {200, 30}},
                                  {60, {1500, 0}, 0, 2, 0, {4, 2}}}));
}

TEST(LookAlikes, ATugAbeamIsNoPartOfItsShip) {
  ExpectEachTracked(PlannedScene(
      Motion::kSea, kMarineRadar, 60,
      {{0, {-800, 1200}, 90, 3, 0, {200, 30}}, {0, {-800, 1130}, 90, 3, 0, {40, 10}}}));
}

TEST(LookAlikes, ACyclistIsNoFragmentOfALorry) {
  ExpectEachTracked(
      PlannedScene(Motion::kRoad, kRoadRadar, 2,
                   {{0, {3, 10}, 0, 4, 0, {16, 2.5}}, {2, {7, 18}, 0, 4, 0, {1.7, 0.5}}}));
}

TEST(LookAlikes, CarsInASlowQueueAreNoLorry) {
  std::vector<PlannedTarget> cars(5);
  for (int i = 0; i < 5; ++i) cars[i] = {0, {3, 15 + 8.5 * i}, 0, 2, 0, {4.5, 1.8}};
  ExpectEachTracked(PlannedScene(Motion::kRoad, kRoadRadar, 2.5, cars));
}

TEST(LookAlikes, PeopleSideBySideAreNotOne) {
  ExpectEachTracked(PlannedScene(
      Motion::kPeople, kRoomRadar, 0.35,
      {{0, {-0.4, 2}, 0, 0.4, 0, {0.3, 0.45}}, {0, {0.4, 2}, 0, 0.4, 0, {0.3, 0.45}}}));
}

TEST(LookAlikes, APersonInSingleFileIsNoEcho) {
  ExpectEachTracked(
      PlannedScene(Motion::kPeople, kRoomRadar, 0.45,
                   {{0, {0.5, 2}, 0, 0.4, 0, {0.3, 0.45}}, {0, {0.5, 3}, 0, 0.4, 0, {0.3, 0.45}}}));
}

// For its first seconds the child happens to move as the adult's mirror image would.
TEST(LookAlikes, AChildAcrossTheRoomIsNoEcho) {
  Scenario scenario =
      PlannedScene(Motion::kPeople, kRoomRadar, 0.6,
                   {{0, {-2, 2}, 0, 0.4, 10, {0.3, 0.45}}, {0, {3, 8}, 180, 0.5, 20, {0.1, 0.3}}});
  scenario.duration_s = 60;
  ExpectEachTracked(scenario);
}

SceneConfig TurningScene() {
  SceneConfig config = StaringScene();
  config.sensors[0].rotating = true;
  config.sensors[0].scan_period_s = 4;
  return config;
}

// The share of its plots on which a second aircraft with the first's Mode A code is tracked.
double TrackedShareOfANamesake(Vector2 offset_m, double above_m) {
  TrackerRun run(TurningScene());
  for (int t = 0; t < 300; t += 4) {
    for (const double second : {0, 1}) {
      Plot plot = PlotOf(t, Vector2{0, 70e3 - 120.0 * t} + second * offset_m);
      plot.mode_a = 07010;
      plot.altitude_m = 1000 + second * above_m;
      run.tracker.Add(plot);
    }
  }
  run.tracker.Add(EndOfLog{});
  EXPECT_EQ(run.ConfirmedIds().size(), 2);
  return (run.updates.size() - 74) / 75.0;
}

TEST(LookAlikes, AircraftWithOneCodeAreNoSplitOrReflection) {
  EXPECT_GT(TrackedShareOfANamesake({1200, 0}, 600), 0.85);
  EXPECT_GT(TrackedShareOfANamesake({0, 5000}, 0), 0.85);
}

TEST(LookAlikes, AnEscortWithoutATransponderIsNoBias) {
  SceneConfig config = TurningScene();
  config.sensors.push_back({.id = "adsb", .rotating = false, .scan_period_s = 1});
  TrackerRun run(config);
  for (int t = 0; t < 300; ++t) {
    const Vector2 leader_m{5e3, 70e3 - 120.0 * t};
    run.tracker.Add(Plot{.time_s = 1.0 * t,
                         .sensor = "adsb",
                         .position = CartesianPosition{leader_m.x, leader_m.y},
                         .mode_s = 0xBBBBBB,
                         .source = PlotSource::kAdsB});
    if (t % 4 == 0) run.tracker.Add(PlotOf(t, leader_m + Vector2{900, 0}));
  }
  EXPECT_EQ(run.counters().tracks_confirmed, 2);
  EXPECT_FALSE(run.tracker.Status().sensors[0].config.azimuth_bias_deg);
}

// Turbines flicker on a quarter of the scans. A buoy among them is seen on every one.
TEST(LookAlikes, ASteadyEchoAmongFlickeringOnesIsATarget) {
  TrackerRun run(StaringScene());
  std::mt19937 random(1);
  std::normal_distribution<double> noise_m(0, 20);
  const auto give = [&](int t, Vector2 at_m) {
    run.tracker.Add(PlotOf(t, at_m + Vector2{noise_m(random), noise_m(random)}));
  };
  for (int t = 0; t < 300; ++t) {
    for (int i = 0; i < 20; ++i) {
      if (random() % 4 == 0) give(t, {600.0 * i, 20e3});
    }
    if (t >= 200) give(t, {3300, 20.6e3});
  }
  EXPECT_GT(std::ranges::count_if(run.updates,
                                  [](const TrackUpdate& update) {
                                    return update.status == TrackStatus::kConfirmed &&
                                           Length(Horizontal(update.position_m) -
                                                  Vector2{3300, 20.6e3}) < 100;
                                  }),
            85);
}

}  // namespace
}  // namespace radartrack::test
