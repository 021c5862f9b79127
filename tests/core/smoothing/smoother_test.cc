#include "radartrack/core/smoothing/smoother.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/core/evaluation/track_scorer.h"
#include "radartrack/core/geometry/local_frame.h"
#include "radartrack/core/smoothing/second_pass.h"

namespace radartrack {
namespace {

using Updates = std::vector<TrackUpdate>;

Updates Tracked(const SceneConfig& config, const std::vector<Plot>& plots, bool smooth,
                bool tentative = false) {
  Updates updates;
  const TrackerOutput output{.on_update = [&](const TrackUpdate& row) { updates.push_back(row); },
                             .tentative = tentative};
  Smoother smoother(output);
  Tracker tracker(config, smooth ? smoother.TrackerSide() : output);
  for (const Plot& plot : plots) tracker.Add(plot);
  tracker.Add(EndOfLog{});
  smoother.Finish();
  return updates;
}

SceneConfig StaringScene(double sigma_m = 20) {
  return {.tracker = {.motion = Motion::kAgile},
          .sensors = {{.rotating = false, .scan_period_s = 1, .sigma_position_m = sigma_m}}};
}

// A turn of 2 g at 200 m/s.
Vector2 OnCircle(double t) { return {2000 * std::sin(t / 10), 30'000 + 2000 * std::cos(t / 10)}; }

std::vector<Plot> Circling(int from_s, int to_s) {
  std::vector<Plot> plots;
  for (double t = from_s; t < to_s; ++t) {
    plots.push_back({.time_s = t, .position = CartesianPosition{OnCircle(t).x, OnCircle(t).y}});
  }
  return plots;
}

double WorstMissM(const Updates& updates) {
  double worst_m = 0;
  for (const TrackUpdate& row : updates) {
    worst_m = std::max(worst_m, Length(Horizontal(row.position_m) - OnCircle(row.time_s)));
  }
  return worst_m;
}

TEST(Smoother, InventsNoPathAcrossALongSilenceOrAMove) {
  std::vector<Plot> plots;
  for (const auto& [from_s, y_m] :
       {std::pair(0, 0.0), std::pair(1000, 50e3), std::pair(1060, 90e3)}) {
    for (double t = 0; t < 60; ++t) {
      plots.push_back({.time_s = from_s + t,
                       .position = CartesianPosition{200 * t, y_m},
                       .mode_s = 1,
                       .source = PlotSource::kAdsB});
    }
  }
  const Updates updates = Tracked({}, plots, /*smooth=*/true);
  EXPECT_EQ(std::ranges::count(updates, TrackStatus::kConfirmed, &TrackUpdate::status), 180);
  EXPECT_EQ(std::ranges::count(updates, TrackStatus::kCoasting, &TrackUpdate::status), 0);
  for (const TrackUpdate& row : updates) {
    EXPECT_EQ(row.track_id, 1);
    EXPECT_NEAR(Length(Horizontal(row.velocity_mps)), 200, 2) << row.time_s;
  }
}

TEST(Smoother, DoesNotTakeAGlidersCirclesForNoise) {
  std::vector<Plot> plots;
  for (int t = 0; t < 600; t += 3) {
    const Vector2 at_m = 95.5 * Direction(15.1 * t);
    plots.push_back({.time_s = 1.0 * t,
                     .position = CartesianPosition{at_m.x + 0.1 * t, at_m.y},
                     .mode_s = 1,
                     .source = PlotSource::kAdsB});
  }
  const Updates updates = Tracked({}, plots, /*smooth=*/true);
  EXPECT_NEAR(Length(Horizontal(updates.at(100).velocity_mps)), 25, 3);
}

class SmoothedScenario : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(, SmoothedScenario,
                         testing::Values("terminal", "two-radars", "manoeuvre", "harbour"));

TEST_P(SmoothedScenario, IsNearerTheTruthAndHonestAndWhole) {
  Scenario scenario = NamedScenario(GetParam());
  scenario.duration_s = 150 * scenario.sensors[0].scan_period_s;
  scenario.traffic.targets = 25;
  const Simulation simulation = Simulate(scenario);
  const auto score = [&](const Updates& updates) {
    TrackScorer scorer(scenario.cutoff_m);
    for (const TrackUpdate& update : updates) scorer.Add(update);
    scorer.Compare(simulation.truth);
    return scorer.Score();
  };
  const Updates filtered = Tracked(SceneConfigFor(scenario), simulation.plots, false);
  const Updates smoothed = Tracked(SceneConfigFor(scenario), simulation.plots, true);
  EXPECT_LT(score(smoothed).position_rmse_m, 0.62 * score(filtered).position_rmse_m);
  EXPECT_LT(score(smoothed).gospa_m, 0.75 * score(filtered).gospa_m);
  EXPECT_THAT(*score(smoothed).inside_ellipse_share,
              testing::AllOf(testing::Gt(0.9), testing::Lt(0.99)));
  EXPECT_TRUE(std::ranges::is_sorted(smoothed, {}, &TrackUpdate::time_s));

  std::set<std::uint64_t> plots;
  std::map<std::uint64_t, TrackUpdate> latest;
  for (const TrackUpdate& row : smoothed) {
    EXPECT_TRUE(!row.plot || plots.insert(*row.plot).second);
    const auto before = latest.find(row.track_id);
    if (before == latest.end()) {
      EXPECT_TRUE(row.plot);
    } else if (row.status == TrackStatus::kDeleted || row.status == TrackStatus::kLost) {
      EXPECT_TRUE(before->second.plot);
      EXPECT_EQ(before->second.time_s, row.time_s);
    }
    latest[row.track_id] = row;
  }
  for (const TrackUpdate& row : filtered) EXPECT_TRUE(!row.plot || plots.contains(*row.plot));
}

TEST(Smoother, StartsAtTheFirstPlotWithItsVelocity) {
  const Updates rows = Tracked(StaringScene(), Circling(0, 40), true);
  ASSERT_EQ(rows.size(), 40);
  EXPECT_EQ(rows[0].plot, 0);
  EXPECT_EQ(rows[0].status, TrackStatus::kConfirmed);
  EXPECT_NEAR(rows[0].velocity_mps.x, 200, 10);
}

TEST(Smoother, BridgesAGapAlongTheTurn) {
  std::vector<Plot> plots = Circling(0, 80);
  plots.erase(plots.begin() + 40, plots.begin() + 49);
  SceneConfig scene = StaringScene();
  scene.tracker.confirmation = Confirmation::kMOfN;
  const auto is_lost = testing::Field(&TrackUpdate::status, TrackStatus::kLost);
  ASSERT_THAT(Tracked(scene, plots, false), testing::Contains(is_lost));

  const Updates rows = Tracked(scene, plots, true);
  EXPECT_THAT(rows, testing::Each(testing::Field(&TrackUpdate::track_id, 1)));
  EXPECT_THAT(rows, testing::Each(testing::Not(is_lost)));
  EXPECT_NEAR(rows.size(), 80, 1);
  EXPECT_LT(WorstMissM(rows), 25);  // The chord misses by 245 m.
}

TEST(Smoother, FollowsASensorThatIsFarFinerThanTheManoeuvres) {
  EXPECT_LT(WorstMissM(Tracked(StaringScene(0.01), Circling(0, 300), true)), 0.05);
}

TEST(Smoother, IsNotPulledByAGarbledHeight) {
  std::vector<Plot> plots = Circling(0, 60);
  for (Plot& plot : plots) plot.altitude_m = 3000 + 10 * plot.time_s;
  plots[0].altitude_m.reset();
  plots[1].altitude_m = plots[30].altitude_m = plots[59].altitude_m = 9000;
  for (const TrackUpdate& row : Tracked(StaringScene(), plots, true)) {
    EXPECT_NEAR(row.position_m.z, 3000 + 10 * row.time_s, 15) << row.time_s;
  }
}

TEST(Smoother, TakesRangeRatesButNotAFoldedOne) {
  std::vector<Plot> plots;
  plots.reserve(40);
  for (int t = 0; t < 40; ++t) {
    plots.push_back({.time_s = 1.0 * t,
                     .position = PolarPosition{20'000.0 + 100 * t + (t % 2 == 0 ? 30 : -30), 0},
                     .range_rate_mps = t == 20 ? -150 : 100});
  }
  const SceneConfig scene{
      .tracker = {.motion = Motion::kAir},
      .sensors = {{.rotating = false, .scan_period_s = 1, .sigma_range_rate_mps = 0.1}}};
  const Updates rows = Tracked(scene, plots, true);
  ASSERT_EQ(rows.size(), 40);
  for (const TrackUpdate& row : rows) EXPECT_NEAR(row.velocity_mps.y, 100, 0.05) << row.time_s;
}

TEST(Smoother, MovesTheLatitudeAndLongitudeToo) {
  SceneConfig scene = StaringScene();
  scene.origin = GeodeticPoint{60, 10};
  const Updates rows = Tracked(scene, Circling(0, 30), true);
  for (const TrackUpdate& row : rows) {
    const Vector3 place_m =
        LocalFrame(*scene.origin).ToMap({row.geodetic->latitude_deg, row.geodetic->longitude_deg});
    EXPECT_LT(Length(Horizontal(place_m) - Horizontal(row.position_m)), 0.01);
  }
  EXPECT_NEAR(rows.at(0).geodetic->speed_mps, 200, 10);
}

TEST(Smoother, HoldsABoundedPartOfATrackThatNeverEnds) {
  double given_s = -1;
  Smoother smoother({.on_update = [&](const TrackUpdate& row) { given_s = row.time_s; }});
  Tracker tracker(StaringScene(), smoother.TrackerSide());
  for (const Plot& plot : Circling(0, 2000)) {
    tracker.Add(plot);
    ASSERT_LT(plot.time_s - given_s, 700);
  }
}

TEST(Smoother, KeepsThePassesOfAClockThatJumpsBackApart) {
  std::vector<Plot> plots = Circling(100, 160);
  std::ranges::copy(Circling(0, 60), std::back_inserter(plots));
  const Updates rows = Tracked(StaringScene(), plots, true);
  ASSERT_GT(rows.size(), 110);
  EXPECT_EQ(rows[60].deletion_reason, DeletionReason::kClockJump);
  EXPECT_EQ(rows[60].time_s, 159);
  EXPECT_EQ(rows.back().time_s, 59);
}

TEST(Smoother, GivesUnconfirmedTracksOnlyOnRequest) {
  std::vector<Plot> plots = Circling(0, 30);
  plots.insert(plots.begin() + 5, {.time_s = 5, .position = CartesianPosition{50'000, 0}});
  Updates rows = Tracked(StaringScene(), plots, true, true);
  EXPECT_GE(std::erase_if(rows, [](const TrackUpdate& row) { return !row.ever_confirmed; }), 2);
  EXPECT_EQ(rows, Tracked(StaringScene(), plots, true));
}

TEST(FirstPass, KeepsTheBiasOfASteadyClockButNotOfOneThatStepped) {
  Scenario scenario = NamedScenario("two-radars");
  scenario.duration_s = 400;
  const auto learned_bias_s = [&](double from_s, double bias_s) {
    FirstPass first_pass;
    Tracker tracker(SceneConfigFor(scenario), {});
    for (Plot plot : Simulate(scenario).plots) {
      if (plot.sensor == scenario.sensors[1].id && plot.time_s >= from_s) plot.time_s += bias_s;
      tracker.Add(plot);
      first_pass.Observe(tracker);
    }
    EXPECT_NEAR(tracker.Status().sensors[1].clock_offset_s, bias_s, 0.3);
    return first_pass.TakeLearned(tracker).sensors[1].time_bias_s;
  };
  EXPECT_THAT(learned_bias_s(0, 0.8), testing::Optional(testing::DoubleNear(0.8, 0.3)));
  EXPECT_EQ(learned_bias_s(200, 5), std::nullopt);
}

// What the smoother makes of two tracks that take turns at the plots, until one is merged.
std::size_t TracksAfterMerging(double apart_m) {
  std::set<std::uint64_t> ids;
  Smoother smoother({.on_update = [&](const TrackUpdate& row) { ids.insert(row.track_id); }});
  const TrackerOutput side = smoother.TrackerSide();
  for (std::uint64_t look = 0; look < 12; ++look) {
    const Vector2 at_m{100.0 * look, look % 2 * apart_m};
    TrackUpdate row{1.0 * look,       1 + look % 2, TrackStatus::kConfirmed, true, "",
                    {at_m.x, at_m.y}, {100}};
    row.plot = look;
    row.covariance(0, 0) = row.covariance(1, 1) = 100;
    side.on_measurement({at_m, {0, 1}, 100, 100});
    side.on_update(row);
  }
  side.on_update({.time_s = 12, .track_id = 2, .status = TrackStatus::kDeleted, .merged_into = 1});
  smoother.Finish();
  return ids.size();
}

TEST(Smoother, JoinsMergedTwinsUnlessTheyWereApart) {
  EXPECT_EQ(TracksAfterMerging(10), 1);
  EXPECT_EQ(TracksAfterMerging(500), 2);
}

TEST(LearnedConfig, StatesNoClassIfTheSensorsWatchDifferentOnes) {
  SceneStatus status{.options = {.motion = Motion::kSea},
                     .sensors = {{.config = {.id = "harbour"}, .motion = Motion::kSea},
                                 {.config = {.id = "coast"}, .motion = Motion::kSea}}};
  EXPECT_EQ(LearnedConfig({}, status).tracker.motion, Motion::kSea);
  status.sensors[1].motion = Motion::kAir;
  EXPECT_EQ(LearnedConfig({}, status).tracker.motion, std::nullopt);
}

TEST(LearnedConfig, TakesTheSensorsSettingsButNotTheRunsPlaces) {
  const SensorConfig in_force{.id = "found",
                              .position_m = Vector3{1, 2, 3},
                              .heading_deg = 40,
                              .scan_period_s = 4,
                              .sigma_range_m = 77,
                              .max_range_m = 9000};
  SensorConfig sited = in_force;
  sited.id = "sited";
  sited.site = GeodeticPoint{50, 1};
  const SceneStatus status{.options = {.motion = Motion::kSea},
                           .sensors = {{.config = in_force, .frame = "found"}, {.config = sited}}};
  const SceneConfig expected{
      .tracker = {.motion = Motion::kSea, .discover_sensors = true},
      .sensors = {{.id = "found", .scan_period_s = 4, .sigma_range_m = 77},
                  {.id = "sited", .site = sited.site, .scan_period_s = 4, .sigma_range_m = 77}}};
  EXPECT_EQ(LearnedConfig({}, status), expected);
}

}  // namespace
}  // namespace radartrack
