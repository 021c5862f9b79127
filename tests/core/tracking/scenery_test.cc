#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;

constexpr BodySize kCar{4.5, 1.8};
constexpr BodySize kPerson{0.3, 0.45};

const SimulatedSensor kRoadsideRadar{.rotating = false,
                                     .scan_period_s = 0.1,
                                     .max_range_m = 150,
                                     .sigma_range_m = 0.15,
                                     .sigma_azimuth_deg = 0.4,
                                     .sigma_range_rate_mps = 0.1,
                                     .false_plots_per_scan = 0.5,
                                     .scattering = Scattering{.metres_per_plot = 0.7},
                                     .barriers = {{{4.2, 5}, {4.2, 110}, 150}}};
// It takes out what stands still, so a person who does gives a plot on a few looks only.
const SimulatedSensor kPresenceRadar{
    .rotating = false,
    .scan_period_s = 0.05,
    .max_range_m = 8,
    .sigma_range_m = 0.05,
    .sigma_azimuth_deg = 1.5,
    .sigma_range_rate_mps = 0.04,
    .false_plots_per_scan = 0.2,
    .scattering = Scattering{.points = 20, .limb_speed_share = 0.3},
    .min_range_rate_mps = 0.1};

Scenario Lasting(double duration_s, Scenario scenario) {
  scenario.duration_s = duration_s;
  return scenario;
}

// Only the sensors' places and axes are told, and the rest is left to be found.
SceneConfig Untold(const Scenario& scenario) {
  SceneConfig config;
  for (const SensorConfig& told : SceneConfigFor(scenario).sensors) {
    config.sensors.push_back({.id = told.id,
                              .position_m = told.position_m,
                              .heading_deg = told.heading_deg,
                              .axes = told.axes,
                              .tilt_deg = told.tilt_deg});
  }
  return config;
}

void ExpectOnlyTheTargets(Scenario scenario, double most_missed_share = 0.1) {
  for (scenario.seed = 1; scenario.seed <= 3; ++scenario.seed) {
    SCOPED_TRACE(scenario.seed);
    const TrackScore score = ScoreOn(scenario, Untold(scenario));
    EXPECT_LE(score.worst_missed_share, most_missed_share);
    EXPECT_LT(score.false_per_scan, 0.15);
    EXPECT_LE(score.switches, 1);
  }
}

// When a track was last on the picture.
double LastShownS(const TrackerRun& run) {
  double shown_s = 0;
  for (const TrackUpdate& update : run.updates) {
    if (update.status == TrackStatus::kConfirmed || update.status == TrackStatus::kCoasting)
      shown_s = std::max(shown_s, update.time_s);
  }
  return shown_s;
}

TEST(Scenery, ABarrierStartsNoTrackAndDoesNotSwallowTheCarThatStopsBesideIt) {
  ExpectOnlyTheTargets(Lasting(40, PlannedScene(Motion::kRoad, kRoadsideRadar, 2.5,
                                                {{0, {2.3, 10}, 0, 6, 0, kCar, 4, 28}})));
}

TEST(Scenery, WhatCrossesTheLineOfSightHasNoRangeRateButIsNoScenery) {
  SimulatedSensor radar = kRoadsideRadar;
  radar.barriers = {{{-40, 80}, {40, 80}, 100}};
  ExpectOnlyTheTargets(Lasting(25, PlannedScene(Motion::kRoad, radar, 2.5,
                                                {{0, {-50, 60}, 90, 4, 0, kCar},
                                                 {3, {-12, 45}, 90, 1.3, 0, {1, 0.5}}})),
                       0.2);
}

TEST(Scenery, AFenceOfPostsThatFlickerStartsNoTrack) {
  SimulatedSensor radar = kRoadsideRadar;
  radar.barriers.clear();
  radar.detection_probability = 0.6;
  for (int post = 0; post < 50; ++post) radar.posts_m.push_back({-15, 30 + 1.4 * post});
  ExpectOnlyTheTargets(PlannedScene(Motion::kRoad, radar, 2.5, {{0, {0, 10}, 0, 8, 0, kCar}}));
}

TEST(Scenery, FurnitureIsNotTrackedHoweverFewPlotsItGives) {
  SimulatedSensor radar = kPresenceRadar;
  radar.min_range_rate_mps = 0;
  radar.sigma_range_rate_mps = 0.01;
  radar.posts_m = {{-2, 3}, {2, 2}, {0.5, 6}};
  const Scenario scenario = Lasting(
      40, PlannedScene(Motion::kPeople, radar, 0.6, {{15, {-1, 1}, 10, 0.8, 0, kPerson, 18, 60}}));
  ExpectOnlyTheTargets(scenario);

  const std::vector<Plot> plots = Simulate(scenario).plots;
  SceneConfig config = Untold(scenario);
  EXPECT_THAT(TrackerRun(config).Play(plots).Said(Notice::Kind::kTargetWithheld),
              HasSubstr("suppress_scenery = false"));
  config.tracker.suppress_scenery = false;
  EXPECT_GE(TrackerRun(config).Play(plots).ConfirmedIds().size(), 4);
}

TEST(Scenery, AListOfObjectsKeepsItsParkedCars) {
  SimulatedSensor radar = kRoadsideRadar;
  radar.scattering.reset();
  radar.barriers.clear();
  ExpectOnlyTheTargets(PlannedScene(Motion::kRoad, radar, 2.5, {{0, {6, 60}}, {0, {2, 10}, 0, 8}}));
}

TEST(Rest, PeopleWhoKeepStillKeepTheirIds) { ExpectOnlyTheTargets(NamedScenario("sitting"), 0.03); }

TEST(Rest, PeopleWhoSitSideBySideFromTheStartAreTwo) {
  SimulatedSensor radar = kPresenceRadar;
  radar.min_range_rate_mps = 0.07;
  ExpectOnlyTheTargets(Lasting(30, PlannedScene(Motion::kPeople, radar, 0.4,
                                                {{0, {-0.45, 3}, 0, 0, 0, kPerson},
                                                 {0, {0.45, 3}, 0, 0, 0, kPerson}})),
                       0.15);
}

TEST(Rest, WithNoPlotsAPersonIsHeldForMaxStill) {
  SimulatedSensor radar = kPresenceRadar;
  radar.min_range_rate_mps = 0.25;
  radar.false_plots_per_scan = 0;
  // They walk in circles, and stop as they come towards the radar.
  const Scenario scenario = Lasting(
      30,
      PlannedScene(Motion::kPeople, radar, 0.6, {{0, {-1, 4}, 0, 0.8, 45, kPerson, 19.6, 1000}}));
  for (const double max_still_s : {0, 10, 60}) {
    SceneConfig config = Untold(scenario);
    config.tracker.max_still_s = max_still_s;
    TrackerRun run(config);
    for (const Plot& plot : Simulate(scenario).plots) run.tracker.Add(plot);
    for (double time_s = 21; time_s < 100; time_s += 0.05) run.tracker.Add(ClockTick{time_s});
    EXPECT_LE(LastShownS(run), 21.5 + max_still_s);
    EXPECT_GE(LastShownS(run), 20 + 0.5 * max_still_s);
    EXPECT_EQ(run.ConfirmedIds().size(), 1);
  }
}

TEST(Rest, APersonWhoIsHeldThroughAStallTakesThePlotsThatItDelayed) {
  const Scenario scenario = NamedScenario("sitting");
  TrackerRun run(Untold(scenario));
  bool stalled = false;
  for (const Plot& plot : Simulate(scenario).plots) {
    if (plot.time_s > 37 && !std::exchange(stalled, true))
      run.tracker.Add(ClockTick{.time_s = 47, .kind = ClockTick::Kind::kIdle});
    run.tracker.Add(plot);
  }
  EXPECT_EQ(run.ConfirmedIds().size(), 3);
}

TEST(Rest, APersonWhoLeavesIsGoneWithinSeconds) {
  // They pass the radar's 8 m at 12 s.
  const Scenario scenario = Lasting(
      30, PlannedScene(Motion::kPeople, kPresenceRadar, 0.6, {{0, {0.5, -4}, 0, 1, 0, kPerson}}));
  TrackerRun run(Untold(scenario));
  EXPECT_NEAR(LastShownS(run.Play(Simulate(scenario).plots)), 13, 1.2);
}

TEST(Rest, ACarThatStopsIsKeptByARadarThatTakesOutWhatStandsStill) {
  SimulatedSensor radar = kRoadsideRadar;
  radar.min_range_rate_mps = 0.5;
  ExpectOnlyTheTargets(
      Lasting(30, PlannedScene(Motion::kRoad, radar, 2.5, {{0, {2.3, 10}, 0, 6, 0, kCar, 6, 18}})));
}

TEST(SeveralRadars, SeeEachPersonAsOneTrackWhetherInStepOrNot) {
  Scenario scenario = Shortened("two-in-a-room", 25);
  ExpectOnlyTheTargets(scenario);

  scenario.sensors[1].scan_period_s = scenario.sensors[0].scan_period_s;
  std::vector<Plot> plots = Simulate(scenario).plots;
  for (Plot& plot : plots) plot.time_s = std::floor(plot.time_s * 10) / 10;
  TrackerRun run(Untold(scenario));
  EXPECT_EQ(run.Play(plots).ConfirmedIds().size(), 2);
}

TEST(OwnVelocity, ARadarOnACarFindsItAndTracksOnlyTheTraffic) {
  const Scenario scenario = NamedScenario("driving");
  ExpectOnlyTheTargets(scenario);

  TrackerRun run(Untold(scenario));
  run.Play(Simulate(scenario).plots);
  const Vector2 own_mps = run.tracker.Status().sensors[0].own_velocity_mps.value();
  EXPECT_NEAR(own_mps.x, 0, 0.3);
  EXPECT_NEAR(own_mps.y, 20, 0.1);
  EXPECT_THAT(run.Said(Notice::Kind::kLearned), HasSubstr("moves at 20.0 m/s"));
}

// The cars have no range rate, and are over a third of what the radar sees.
TEST(OwnVelocity, ARadarAmongTrafficThatKeepsPaceFindsItFromTheBarriers) {
  SimulatedSensor radar = kRoadsideRadar;
  radar.max_range_m = 100;
  radar.velocity_mps = {0, 25};
  radar.barriers = {{{-4, -100}, {-4, 300}, 160}, {{16, -100}, {16, 300}, 160}};
  std::vector<PlannedTarget> cars;
  cars.reserve(21);
  for (int i = 0; i < 21; ++i)
    cars.push_back({0, {3.5 * (i % 3) + 3, 8.0 * i - 84}, 0, 25, 0, kCar});
  const Scenario scenario = Lasting(4, PlannedScene(Motion::kRoad, radar, 2.5, cars));
  const TrackScore score = ScoreOn(scenario, Untold(scenario));
  EXPECT_EQ(score.targets_hidden, 0);
  EXPECT_LE(score.false_per_scan, 0.5);
  EXPECT_NEAR(StatusAfter(scenario, Untold(scenario)).sensors[0].own_velocity_mps.value().y, 25,
              0.2);
}

// All the scenery is within one carriageway, so only its unbroken line tells it from traffic.
TEST(OwnVelocity, OneBarrierShowsTheCarThatKeepsPace) {
  SimulatedSensor radar = kRoadsideRadar;
  radar.max_range_m = 100;
  radar.velocity_mps = {0, 25};
  radar.barriers = {{{-4, -100}, {-4, 300}, 1000}};
  const Scenario scenario =
      Lasting(4, PlannedScene(Motion::kRoad, radar, 2.5, {{0, {3, 30}, 0, 25, 0, kCar}}));
  const TrackScore score = ScoreOn(scenario, Untold(scenario));
  EXPECT_EQ(score.targets_hidden, 0);
  EXPECT_LE(score.false_per_scan, 0.5);
  EXPECT_NEAR(StatusAfter(scenario, Untold(scenario)).sensors[0].own_velocity_mps.value().y, 25,
              0.2);
}

// It is wider than a carriageway, and its speeds are within the errors of a moving radar's scenery.
TEST(OwnVelocity, TrafficThatGoesOneWayOnManyLanesIsNoScenery) {
  SimulatedSensor radar = kRoadsideRadar;
  radar.barriers.clear();
  std::vector<PlannedTarget> cars;
  for (int lane = 0; lane < 7; ++lane) {
    for (int place = 0; place < 3; ++place) {
      const double speed_mps = 14 + 0.2 * ((3 * lane + 2 * place) % 7 - 3);
      cars.push_back({0, {6.0 * lane - 18, 15.0 + 25 * place + 3 * lane}, 0, speed_mps, 0, kCar});
    }
  }
  const Scenario scenario = Lasting(4, PlannedScene(Motion::kRoad, radar, 2.5, cars));
  const TrackScore score = ScoreOn(scenario, Untold(scenario));
  EXPECT_EQ(score.targets_hidden, 0);
  EXPECT_LE(score.missed_per_scan, 0.1 * score.targets_per_scan);
  EXPECT_EQ(StatusAfter(scenario, Untold(scenario)).sensors[0].own_velocity_mps, std::nullopt);
}

TEST(OwnVelocity, TrafficThatKeepsOneSpeedIsNoScenery) {
  SimulatedSensor radar = kRoadsideRadar;
  radar.barriers.clear();
  std::vector<PlannedTarget> cars(16);
  for (int i = 0; i < 8; ++i) {
    cars[i] = {0, {2, 10 + 12.0 * i}, 0, 3, 0, kCar};
    cars[8 + i] = {0, {7, 10 + 12.0 * i}, 0, 3, 0, kCar};
  }
  const Scenario scenario = Lasting(10, PlannedScene(Motion::kRoad, radar, 2.5, cars));
  EXPECT_LE(ScoreOn(scenario, Untold(scenario)).missed_per_scan, 1);
  TrackerRun run(Untold(scenario));
  EXPECT_EQ(run.Play(Simulate(scenario).plots).tracker.Status().sensors[0].own_velocity_mps,
            std::nullopt);
}

}  // namespace
}  // namespace radartrack::test
