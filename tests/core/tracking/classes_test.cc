#include <gmock/gmock.h>

#include <random>
#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

const SimulatedSensor kHarbourRadar{.scan_period_s = 2.5,
                                    .max_range_m = 6e3,
                                    .sigma_range_m = 5,
                                    .sigma_azimuth_deg = 0.2,
                                    .false_plots_per_scan = 2};
const std::vector<PlannedTarget> kBoats{
    {0, {1000, 900}, 40, 3}, {0, {-2000, 500}, 100, 5}, {0, {500, -2500}, 300, 2}};

// The latest update of a track that is about as fast as this.
TrackUpdate LatestAt(double speed_mps, const TrackerRun& run) {
  const auto found =
      std::find_if(run.updates.rbegin(), run.updates.rend(), [&](const TrackUpdate& update) {
        return std::abs(Length(Horizontal(update.velocity_mps)) / speed_mps - 1) < 0.2 &&
               update.plot;
      });
  return found != run.updates.rend() ? *found : TrackUpdate{};
}

TEST(Classes, AHelicopterOverAHarbourIsAnAircraftWhetherOrNotTheMotionIsStated) {
  std::vector<PlannedTarget> targets = kBoats;
  targets.push_back({250, {-4000, 3000}, 90, 65});
  const Scenario scenario = PlannedScene(Motion::kSea, kHarbourRadar, 100, targets);
  for (const SceneConfig& config :
       {SceneConfig{}, SceneConfig{.tracker = {.motion = Motion::kSea}}}) {
    EXPECT_LT(ScoreOn(scenario, config).worst_missed_share, 0.15);
    TrackerRun run(config);
    run.Play(Simulate(scenario).plots);
    EXPECT_EQ(LatestAt(65, run).target_class, Motion::kAir);
    EXPECT_EQ(LatestAt(5, run).target_class, Motion::kSea);
    EXPECT_GT(LatestAt(5, run).class_probability, 0.8);
    EXPECT_EQ(run.tracker.Status().options.motion, Motion::kSea);
  }
}

TEST(Classes, EchoesThatFlickerAndWanderAlongAShoreEndUpAtSea) {
  std::mt19937 random(1);
  std::normal_distribution<double> noise;
  std::bernoulli_distribution seen(0.55);
  std::bernoulli_distribution glints(0.15);
  TrackerRun run(SceneConfig{});
  for (int scan = 0; scan < 400; ++scan) {
    for (int echo = 0; echo < 12; ++echo) {
      const double along_m = echo * (300 + 20 * echo) + (glints(random) ? 150 : 20) * noise(random);
      if (seen(random))
        run.tracker.Add(PlotOf(2.5 * scan, {along_m - 2000, 3000 + 20 * noise(random)}));
    }
  }
  EXPECT_GE(run.ConfirmedIds().size(), 12);
  const auto rows_of = [&](auto is_counted) {
    return std::ranges::count_if(run.updates, [&](const TrackUpdate& update) {
      return update.time_s > 500 && update.status == TrackStatus::kConfirmed &&
             is_counted(update.target_class);
    });
  };
  EXPECT_LT(10 * rows_of([](auto kind) { return kind != Motion::kSea; }),
            rows_of([](auto kind) { return kind == Motion::kSea; }));
}

TEST(Classes, AStatedTopSpeedStaysALimit) {
  std::vector<PlannedTarget> targets = kBoats;
  targets.push_back({250, {-4000, 3000}, 90, 65});
  const Scenario scenario = PlannedScene(Motion::kSea, kHarbourRadar, 100, targets);
  EXPECT_EQ(ScoreOn(scenario, {.tracker = {.max_speed_mps = 20}}).targets_tracked, kBoats.size());
}

TEST(Classes, AWalkerAmongCarsIsAPerson) {
  const SimulatedSensor radar{.rotating = false,
                              .scan_period_s = 0.1,
                              .max_range_m = 150,
                              .sigma_range_m = 0.2,
                              .sigma_azimuth_deg = 0.5};
  TrackerRun run({});
  run.Play(
      Simulate(PlannedScene(Motion::kRoad, radar, 2,
                            {{0, {-4, 140}, 180, 9}, {0, {4, 5}, 0, 9}, {0, {12, 30}, 0, 1.3}}))
          .plots);
  EXPECT_EQ(LatestAt(1.3, run).target_class, Motion::kPeople);
  EXPECT_EQ(LatestAt(9, run).target_class, Motion::kRoad);
}

TEST(Classes, HardTurnsMakeAnAircraftAgileAndNoiseDoesNot) {
  const auto agile_share = [](const Scenario& scenario, const SceneConfig& config) {
    TrackerRun run(config);
    run.Play(Simulate(scenario).plots);
    return std::ranges::count(run.updates, Motion::kAgile, &TrackUpdate::target_class) /
           static_cast<double>(run.updates.size());
  };
  const Scenario turns = NamedScenario("manoeuvre");
  EXPECT_GT(agile_share(turns, {}), 0.5);
  EXPECT_LT(ScoreOn(turns, {}).gospa_m, 1.25 * ScoreOn(turns, SceneConfigFor(turns)).gospa_m);

  Scenario noisy = Shortened("airways", 300);
  noisy.sensors[0].sigma_range_m = 150;
  EXPECT_LT(agile_share(noisy, {}), 0.05);
}

TEST(WatchedTraffic, AirlinersThatTurnDoNotMakeTheirRadarOneOfAgileTargets) {
  for (const auto& [name, kind] :
       {std::pair("terminal", Motion::kAir), {"manoeuvre", Motion::kAgile}}) {
    TrackerRun run(SceneConfig{});
    EXPECT_EQ(run.Play(Simulate(NamedScenario(name, 2)).plots).tracker.Status().options.motion,
              kind);
  }
}

}  // namespace
}  // namespace radartrack::test
