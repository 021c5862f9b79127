// A large scene takes shortcuts: it learns from a sample of its tracks and plots, looks less far
// beyond each slice, and orders a frame by place. None of them may cost accuracy.

#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/core/tracking/internal/grouping/place_order.h"
#include "radartrack/core/tracking/internal/sensors/identity.h"
#include "radartrack/core/tracking/internal/tracks/key_index.h"
#include "radartrack/core/tracking/internal/tracks/track_sample.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

constexpr std::uint32_t kCrowd = 4 * kMostSampledTracks;

TEST(LargeScenes, ASampleOfTheTracksTeachesTheNoise) {
  Scenario scenario = StandardLoad(kCrowd, /*rotating=*/true);
  scenario.duration_s = 20;
  scenario.sensors[0].sigma_range_m = 60;
  scenario.sensors[0].sigma_azimuth_deg = 0.04;
  const SensorConfig learned = StatusAfter(scenario, {}).sensors.at(0).config;
  EXPECT_NEAR(learned.scan_period_s.value(), 1, 0.01);
  EXPECT_NEAR(learned.sigma_range_m.value(), 60, 9);
  EXPECT_NEAR(learned.sigma_azimuth_deg.value(), 0.04, 0.006);
}

TEST(LargeScenes, ASampleOfTheTracksTeachesTheBiases) {
  Scenario scenario = MisalignedLoad(kCrowd);
  scenario.duration_s = 30;
  const SceneStatus status = StatusAfter(scenario, SceneConfigFor(scenario));
  for (std::size_t i = 0; i < scenario.sensors.size(); ++i) {
    EXPECT_NEAR(status.sensors.at(i).config.azimuth_bias_deg.value_or(0),
                scenario.sensors[i].bias.azimuth_deg, 0.02)
        << scenario.sensors[i].id;
  }
}

// The score of the scenario's own targets, while `crowd` more fly far beyond them.
TrackScore ScoreWithACrowdBeyond(const Scenario& scenario, std::uint32_t crowd) {
  const SimulatedSensor& radar = scenario.sensors[0];
  const double beyond_m = 2 * radar.max_range_m;
  SceneConfig config = SceneConfigFor(scenario);
  config.sensors[0].max_range_m.reset();
  TrackScorer scorer(scenario.cutoff_m);
  Tracker tracker(config, {.on_update = [&](const TrackUpdate& update) {
                    if (Length(Horizontal(update.position_m)) < beyond_m) scorer.Add(update);
                  }});
  Simulation simulation = Simulate(scenario);
  for (int scan = 0; scan * radar.scan_period_s < scenario.duration_s; ++scan) {
    for (std::uint32_t i = 0; i < crowd; ++i) {
      const double time_s = (scan + 1.0 * i / crowd) * radar.scan_period_s;
      const double range_m = 1.1 * beyond_m + i % 40 * 5000 + 150 * time_s;
      simulation.plots.push_back({time_s, radar.id, PolarPosition{range_m, 360.0 * i / crowd}});
    }
  }
  std::ranges::stable_sort(simulation.plots, {}, &Plot::time_s);
  for (const Plot& plot : simulation.plots) tracker.Add(plot);
  tracker.Add(EndOfLog{});
  EXPECT_GE(tracker.Status().counters.tracks_confirmed, crowd);
  scorer.Compare(simulation.truth);
  return scorer.Score();
}

// Near the radar a gate spans a wide angle, and so reaches farthest beyond a slice.
TEST(LargeScenes, AShortLookAheadCostsTargetsNearTheRadarNothing) {
  for (const char* name : {"crossing", "airways"}) {
    const Scenario scenario = Shortened(name, 160);
    const TrackScore alone = ScoreWithACrowdBeyond(scenario, 0);
    const TrackScore in_a_crowd = ScoreWithACrowdBeyond(scenario, kCrowd);
    EXPECT_LE(in_a_crowd.position_rmse_m, 1.01 * alone.position_rmse_m) << name;
    EXPECT_LE(in_a_crowd.false_per_scan, alone.false_per_scan) << name;
    // The crowd's first plots count as clutter, which confirms a few tracks one scan later.
    EXPECT_LE(in_a_crowd.missed_per_scan, alone.missed_per_scan + 0.01 * alone.targets_per_scan)
        << name;
    EXPECT_LE(in_a_crowd.switches, alone.switches) << name;
  }
}

// Most of these vehicles cross the line of sight. They have the small range rates of the scenery of
// a sensor that moves, and those beside the sensor span wide angles.
TEST(LargeScenes, TrafficOnManyRoadsIsAllTracked) {
  Scenario scenario = PointCloudLoad(1200, 18);
  scenario.duration_s = 2.2;
  const SceneConfig config = SceneConfigFor(scenario);
  TrackScorer scorer(scenario.cutoff_m);
  Tracker tracker(config, {.on_update = [&](const TrackUpdate& update) { scorer.Add(update); }});
  Simulator simulator(scenario);
  Simulation last;
  for (Simulation frame; simulator.Next(frame); last = frame) {
    ASSERT_GE(frame.plots.size(), PlaceOrder::kLeastPlots);
    for (const Plot& plot : frame.plots) tracker.Add(plot);
    EXPECT_EQ(tracker.Status().sensors[0].own_velocity_mps, std::nullopt);
  }
  tracker.Add(EndOfLog{});
  scorer.Compare(last.truth);
  const TrackScore score = scorer.Score();
  EXPECT_LE(score.missed_per_scan, 0.05 * score.targets_per_scan);
  EXPECT_LE(score.false_per_scan, 0.03 * score.targets_per_scan);
  EXPECT_EQ(tracker.Status().counters.plots_degraded, 0);
}

TEST(PlaceOrder, KeepsEveryPlotAndPutsNeighboursTogether) {
  std::mt19937 random(1);
  std::vector<Measurement> frame(PlaceOrder::kLeastPlots);
  for (std::size_t i = 0; i < frame.size(); ++i) {
    frame[i].number = i;
    frame[i].position_m = {std::uniform_real_distribution(-500.0, 500.0)(random), 0};
  }
  PlaceOrder order;
  const Slice ordered = order.Of({0, 1, frame, frame.size()});
  std::set<std::uint64_t> numbers;
  double east_m = -500;
  for (const Measurement& plot : ordered.plots) {
    numbers.insert(plot.number);
    ASSERT_GT(plot.position_m.x, east_m - 40);
    east_m = std::max(east_m, plot.position_m.x);
  }
  EXPECT_EQ(numbers.size(), frame.size());
  EXPECT_EQ(ordered.plots.size(), frame.size());

  // The stages after it rely on the order of time.
  frame.back().time_s = 0.5;
  EXPECT_EQ(order.Of({0, 1, frame, frame.size()}).plots.data(), frame.data());
}

TEST(KeyIndex, AgreesWithAMapThroughChangesAndGrowth) {
  constexpr std::uint32_t kKeys = 40;
  std::mt19937 random(1);
  KeyIndex index;
  std::map<Slot, std::uint32_t> keys;
  EXPECT_EQ(index.First(1), kNoSlot);
  for (Slot slots = 8; slots < 200; slots += 8) {
    index.Grow(slots);
    for (int change = 0; change < 50; ++change) {
      const Slot slot = random() % slots;
      index.Set(slot, keys[slot] = random() % 4 == 0 ? Codes::kNone : random() % kKeys);
    }
    for (std::uint32_t key = 0; key < kKeys; ++key) {
      std::vector<Slot> expected;
      for (const auto& [slot, held] : keys) {
        if (held == key) expected.insert(expected.begin(), slot);
      }
      std::vector<Slot> found;
      for (Slot slot = index.First(key); slot != kNoSlot; slot = index.Next(slot))
        found.push_back(slot);
      ASSERT_EQ(found, expected);
    }
    EXPECT_EQ(index.addressed(), std::ranges::count_if(keys, [](const auto& entry) {
                return entry.second != Codes::kNone;
              }));
  }
}

}  // namespace
}  // namespace radartrack::test
