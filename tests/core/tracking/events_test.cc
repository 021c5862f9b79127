#include <gmock/gmock.h>

#include <random>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/core/tracking/internal/events/lookout.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using enum EventKind;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<Vector2> SquareAt(Vector2 centre_m, double half_m) {
  return {centre_m + Vector2{-half_m, -half_m}, centre_m + Vector2{half_m, -half_m},
          centre_m + Vector2{half_m, half_m}, centre_m + Vector2{-half_m, half_m}};
}

std::vector<EventKind> KindsOf(const std::vector<SceneEvent>& events) {
  std::vector<EventKind> kinds(events.size());
  std::ranges::transform(events, kinds.begin(), &SceneEvent::kind);
  return kinds;
}

// Boats, seen each second with 5 m of noise. The line "gate" runs north along x = 0.
class WatchedWater {
 public:
  static SceneConfig Config() {
    return {
        .tracker = {.motion = Motion::kSea},
        .sensors = {{.id = "main", .rotating = false, .scan_period_s = 1, .sigma_position_m = 5}},
        .zones = {{.name = "basin", .polygon_m = SquareAt({200, 1000}, 200), .dwell_s = 30}},
        .lines = {{.name = "gate", .points_m = {{0, 800}, {0, 1000}, {0, 1200}}}}};
  }

  explicit WatchedWater(const SceneConfig& config = Config(), int seed = 1)
      : tracker(config, Output()), random_(seed) {}

  TrackerOutput Output() {
    return {.on_event = [this](const SceneEvent& event) { events.push_back(event); }};
  }

  // Each path is a function of the time.
  void Sail(int from_s, int to_s, const auto&... paths) {
    std::normal_distribution noise_m(0.0, 5.0);
    for (int t = from_s; t < to_s; ++t) {
      for (const Vector2 at_m : std::vector<Vector2>{paths(t)...}) {
        tracker.Add(Plot{1.0 * t, "main",
                         CartesianPosition{at_m.x + noise_m(random_), at_m.y + noise_m(random_)}});
      }
      tracker.Add(ClockTick{1.0 * t});
    }
  }

  std::vector<SceneEvent> events;
  Tracker tracker;

 private:
  std::mt19937 random_;
};

Vector2 Eastbound(double time_s) { return {-200 + 5 * time_s, 1000}; }

TEST(Events, APassageRaisesEachEventOnceAndSoon) {
  WatchedWater harbour;
  harbour.Sail(0, 160, Eastbound);
  ASSERT_THAT(KindsOf(harbour.events), ElementsAre(kEntered, kCrossed, kStayed, kLeft));
  EXPECT_NEAR(harbour.events[0].time_s, 42, 2.5);
  EXPECT_EQ(harbour.events[1].direction, CrossingDirection::kLeftToRight);
  EXPECT_NEAR(harbour.events[3].duration_s.value_or(0), 80, 3);
  const SceneStatus status = harbour.tracker.Status();
  EXPECT_THAT(status.zones, ElementsAre(ZoneStatus{"basin", 0, 1}));
  EXPECT_THAT(status.lines, ElementsAre(LineStatus{"gate", 1, 0}));
}

TEST(Events, ABoatMooredOnTheLineRaisesNoneButOneBesideItDoes) {
  for (int seed = 1; seed <= 5; ++seed) {
    WatchedWater harbour(WatchedWater::Config(), seed);
    harbour.Sail(
        0, 2000,
        [](double) {
          return Vector2{0, 900};
        },
        [](double) {
          return Vector2{25, 1100};
        });
    EXPECT_THAT(KindsOf(harbour.events), ElementsAre(kEntered, kStayed)) << seed;
  }
}

TEST(Events, GoingRoundTheEndOfALineIsNoCrossing) {
  WatchedWater harbour;
  harbour.Sail(0, 100, [](double t) { return Eastbound(t) + Vector2{0, 240}; });
  EXPECT_THAT(harbour.events, IsEmpty());
}

TEST(Events, ATrackThatIsBornAndLostInAZoneKeepsItsCountRight) {
  WatchedWater harbour;
  const auto inside = [](double) { return Vector2{200, 1000}; };
  const auto far = [](double) { return Vector2{2000, 0}; };
  harbour.Sail(0, 20, inside, far);
  EXPECT_EQ(harbour.tracker.Status().zones[0].occupancy, 1);
  harbour.Sail(20, 400, far);
  ASSERT_THAT(KindsOf(harbour.events), ElementsAre(kEntered, kLeft));
  EXPECT_EQ(harbour.events[0].reason, EventReason::kAppeared);
  EXPECT_EQ(harbour.events[1].reason, EventReason::kLost);
  EXPECT_EQ(harbour.tracker.Status().zones[0].occupancy, 0);
}

TEST(Events, BoundsChooseAmongTheTracks) {
  SceneConfig config = WatchedWater::Config();
  config.zones[0].bounds.min_speed_mps = 3;
  config.zones[0].dwell_s.reset();
  config.lines[0].bounds.classes = {Motion::kPeople};
  WatchedWater harbour(config);
  harbour.Sail(0, 100, Eastbound, [](double t) { return Vector2{-20 + t, 900}; });
  ASSERT_THAT(KindsOf(harbour.events), ElementsAre(kEntered));
  EXPECT_NEAR(harbour.events[0].position_m.y, 1000, 20);
}

TEST(Events, AnAdjustmentCountsWhoIsInsideAndRaisesNothing) {
  SceneConfig bare = WatchedWater::Config();
  bare.zones.clear();
  bare.lines.clear();
  WatchedWater harbour(bare);
  harbour.Sail(0, 70, Eastbound);
  SceneConfig config = WatchedWater::Config();
  config.zones[0].dwell_s.reset();
  harbour.tracker.Adjust(config);
  EXPECT_EQ(harbour.tracker.Status().zones[0].occupancy, 1);
  config.zones.insert(config.zones.begin(), {.name = "far", .polygon_m = SquareAt({9000, 0}, 10)});
  harbour.tracker.Adjust(config);
  harbour.Sail(70, 100, Eastbound);
  EXPECT_THAT(harbour.events, IsEmpty());
  harbour.Sail(100, 140, Eastbound);
  ASSERT_THAT(KindsOf(harbour.events), ElementsAre(kLeft));
  EXPECT_EQ(harbour.events[0].name, "basin");
}

TEST(Events, AnApproachIsRaisedOnceAheadOfTimeAndCleared) {
  for (const double apart_m : {20, 300}) {
    SceneConfig config = WatchedWater::Config();
    config.zones.clear();
    config.lines.clear();
    config.approach = {100, 60};
    WatchedWater harbour(config);
    harbour.Sail(
        0, 300,
        [](double t) {
          return Vector2{5 * (t - 200), 1000};
        },
        [&](double t) {
          return Vector2{5 * (200 - t), 1000 + apart_m};
        });
    if (apart_m > 100) {
      EXPECT_THAT(harbour.events, IsEmpty());
      continue;
    }
    ASSERT_THAT(KindsOf(harbour.events), ElementsAre(kApproach, kCleared));
    EXPECT_LT(harbour.events[0].time_s, 170);
    EXPECT_NEAR(harbour.events[0].closest_time_s.value_or(0), 200, 10);
    EXPECT_NEAR(harbour.events[1].time_s, 212, 4);
  }
}

TEST(Events, TheSearchForPairsMissesNone) {
  std::mt19937 random(1);
  std::uniform_real_distribution share(-1.0, 1.0);
  std::vector<WatchedTrack> tracks(400);
  std::vector<const WatchedTrack*> all;
  for (WatchedTrack& track : tracks) {
    const double speed_mps = all.size() % 10 == 0 ? 300 : 30;
    track = {.id = all.size(),
             .position_m = {2e4 * share(random), 2e4 * share(random)},
             .velocity_mps = {speed_mps * share(random), speed_mps * share(random)}};
    all.push_back(&track);
  }
  const ApproachLimits limits{400, 120};
  NearPairs search;
  const auto found = search.Find(all, 3, limits);
  std::set<NearPairs::Pair> expected;
  for (const WatchedTrack* first : all) {
    for (const WatchedTrack* second : all) {
      if (first->id < second->id && ClosestApproach(*first, *second, 3, limits).distance_m < 400)
        expected.emplace(first, second);
    }
  }
  EXPECT_GT(expected.size(), 100);
  EXPECT_EQ(std::set(found.begin(), found.end()), expected);
}

// Busy traffic, in which tracks are lost, return and are merged.
TEST(Events, CountsAgreeWithTheEventsAndACheckpointChangesNothing) {
  const Scenario scenario = Shortened("clutter", 300);
  SceneConfig config = SceneConfigFor(scenario);
  for (int i = 0; i < 25; ++i) {
    const Vector2 centre_m{12e3 * (i % 5 - 2), 12e3 * (std::floor(i / 5.0) - 2)};
    config.zones.push_back(
        {.name = std::to_string(i), .polygon_m = SquareAt(centre_m, 7e3), .dwell_s = 20});
    config.lines.push_back({.name = std::to_string(i), .points_m = SquareAt(centre_m, 4e3)});
  }
  config.approach = {8000, 60};
  WatchedWater whole(config);
  WatchedWater restored(config);
  int count = 0;
  for (const Plot& plot : Simulate(scenario).plots) {
    whole.tracker.Add(plot);
    restored.tracker.Add(plot);
    if (++count % 2000 == 0)
      restored.tracker = Tracker::Restore(config, restored.Output(), restored.tracker.Checkpoint());
  }
  EXPECT_TRUE(whole.events == restored.events);

  whole.tracker.Reconfigure(config);
  std::set<std::tuple<std::string, std::uint64_t, std::uint64_t>> open;
  std::set<EventKind> kinds;
  for (const SceneEvent& event : whole.events) {
    kinds.insert(event.kind);
    const std::tuple key(event.name, event.track_id,
                         event.name.empty() ? event.other_track_id.value_or(0) : 0);
    const bool opens = event.kind == kEntered || event.kind == kApproach;
    const bool closes = event.kind == kLeft || event.kind == kCleared;
    ASSERT_TRUE(opens ? open.insert(key).second : !closes || open.erase(key) == 1)
        << event.sequence;
  }
  EXPECT_THAT(open, IsEmpty());
  EXPECT_EQ(kinds.size(), kEventKindNames.size());
}

TEST(Events, ALostTrackThatTakesAnothersPlaceDoesNotCrossAgain) {
  const SceneConfig config = WatchedWater::Config();
  WatchedWater heard;
  const TrackerOutput output = heard.Output();
  Lookout lookout;
  lookout.Reshape({}, config, output);
  const auto update = [&](std::uint64_t id, TrackStatus status, double x_m,
                          std::optional<std::uint64_t> heir = {}) {
    lookout.Watch({.track_id = id,
                   .status = status,
                   .position_m = {x_m, 1000},
                   .plot = 0,
                   .merged_into = heir},
                  {config, output, nullptr});
  };
  update(1, TrackStatus::kConfirmed, -100);
  update(1, TrackStatus::kLost, -100);
  update(2, TrackStatus::kConfirmed, -50);
  update(2, TrackStatus::kConfirmed, 50);
  update(2, TrackStatus::kDeleted, 50, 1);
  update(1, TrackStatus::kConfirmed, 60);
  ASSERT_THAT(KindsOf(heard.events), ElementsAre(kEntered, kCrossed, kLeft, kEntered));
  EXPECT_EQ(heard.events[2].reason, EventReason::kMerged);
}

TEST(Events, AZoneInDegreesMayLieAcrossTheAntimeridian) {
  SceneConfig config{
      .zones = {{.name = "strait",
                 .polygon_deg = {{179.99, 49}, {-179.99, 49}, {-179.99, 51}, {179.99, 51}}}}};
  WatchedWater harbour(config);
  for (int t = 0; t < 600; t += 10) {
    harbour.tracker.Add(
        Plot{.time_s = 1.0 * t,
             .position = GeodeticPosition{50, std::remainder(179.97 + 1e-4 * t, 360)},
             .mmsi = 235000001});
  }
  ASSERT_THAT(KindsOf(harbour.events), ElementsAre(kEntered, kLeft));
  EXPECT_NEAR(harbour.events[1].longitude_deg.value_or(0), -179.989, 0.002);

  TrackerRun unplaced(config);
  EXPECT_THAT(unplaced.Play(AirlinerPlots(0, 20)).Said(), HasSubstr("in degrees raise no events"));
}

TEST(Events, ABadShapeIsRefusedByName) {
  const auto problem = [](std::vector<Vector2> corners_m) {
    return Validate({.zones = {{.name = "quay", .polygon_m = std::move(corners_m)}}})
        .value_or(ConfigError())
        .problem;
  };
  EXPECT_THAT(problem({{0, 0}, {9, 9}, {9, 0}, {0, 8}}), HasSubstr("of \"quay\" crosses itself"));
  EXPECT_THAT(problem({{0, 0}, {1, 1}, {2, 2}}), HasSubstr("no area"));
  EXPECT_THAT(problem({{0, 0}, {1, 1}}), HasSubstr("has 2 corners"));
  EXPECT_EQ(problem({{0, 0}, {1, 0}, {1, 1}, {0, 0}}), "");
  EXPECT_TRUE(Validate({.lines = {{.name = "dot", .points_m = {{1, 1}, {1, 1}}}}}));
}

}  // namespace
}  // namespace radartrack::test
