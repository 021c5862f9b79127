#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;

// Where a sensor's one plot is put in the scene.
Vector3 PlaceOf(const decltype(Plot::position)& position, SensorConfig sensor) {
  SceneConfig config = StaringScene();
  sensor.position_m = {10, 20, 3};
  sensor.rotating = false;
  sensor.scan_period_s = 1;
  config.sensors = {sensor};
  TrackerRun run(config, /*tentative=*/true);
  return run.Play(std::vector<Plot>{{.position = position}}).updates.at(0).position_m;
}

void ExpectNear(const Vector3& place_m, const Vector3& expected_m) {
  EXPECT_NEAR(place_m.x, expected_m.x, 1e-4);
  EXPECT_NEAR(place_m.y, expected_m.y, 1e-4);
  EXPECT_NEAR(place_m.z, expected_m.z, 1e-4);
}

// The sensor faces east and looks down by 30 degrees. The point is 4 m along its boresight, and 1 m
// to the right of that.
TEST(Mounting, EachKindOfOwnAxesGivesTheSamePlace) {
  const Vector3 expected_m{10 + 2 * std::sqrt(3), 19, 1};
  const auto mounted = [](Axes axes) {
    return SensorConfig{.heading_deg = 90, .axes = axes, .tilt_deg = 30};
  };
  ExpectNear(PlaceOf(CartesianPosition{1, 4, 0}, mounted(Axes::kRightForward)), expected_m);
  ExpectNear(PlaceOf(CartesianPosition{4, -1, 0}, mounted(Axes::kForwardLeft)), expected_m);
  ExpectNear(PlaceOf(CartesianPosition{4, 1, 0}, mounted(Axes::kForwardRight)), expected_m);
  ExpectNear(PlaceOf(CartesianPosition{1, 4, 0}, mounted(Axes::kEastNorth)), expected_m);
  ExpectNear(
      PlaceOf(PolarPosition{std::sqrt(17), AzimuthDeg({1, 4}), 0}, mounted(Axes::kEastNorth)),
      expected_m);
}

TEST(Mounting, ARadarOnTheCeilingLooksStraightDown) {
  ExpectNear(PlaceOf(CartesianPosition{1, 2, 0.5}, {.axes = Axes::kRightForward, .tilt_deg = 90}),
             {11, 20.5, 1});
}

TEST(StartZones, TracksStartOnlyInsideAndGoOnOutside) {
  SceneConfig config = StaringScene();
  config.start_zones = {{"far", {{0, 50e3}, {9e3, 50e3}, {0, 60e3}}},
                        {"room", {{-8100, 19e3}, {-6e3, 19e3}, {-6e3, 21e3}, {-8100, 21e3}}}};
  TrackerRun run(config);
  run.Play(AirlinerPlots(0, 40));
  EXPECT_EQ(run.counters().plots_by_fate[Fate::kNoStartZone], 10);
  EXPECT_EQ(run.counters().plots_by_fate[Fate::kTracked], 30);
}

TEST(StartZones, MayBeInDegreesAndAcrossTheAntimeridian) {
  SceneConfig config = StaringScene();
  config.origin = GeodeticPoint{0, -179.95};
  // 180 degrees is 5,566 m west of the origin, so the airliner is east of that from 23 s.
  config.start_zones = {{.polygon_deg = {{180, 0}, {181, 0}, {181, 1}, {180, 1}}}};
  TrackerRun run(config);
  EXPECT_EQ(run.Play(AirlinerPlots(0, 40)).counters().plots_by_fate[Fate::kNoStartZone], 23);
}

TEST(StartZones, ABadOneIsRefusedByItsKey) {
  const auto error_of = [](const Zone& zone) {
    const ConfigError error = Validate({.start_zones = {zone}}).value();
    return error.key + " " + error.problem;
  };
  const std::vector<Vector2> corners{{0, 0}, {1, 0}, {0, 100}};
  EXPECT_THAT(error_of({}), HasSubstr("start_zone[0].polygon_m is missing"));
  EXPECT_THAT(error_of({"", {{0, 0}, {1, 1}}}), HasSubstr("has 2 corners"));
  EXPECT_THAT(error_of({"", corners, corners}), HasSubstr("only one polygon"));
  EXPECT_THAT(error_of({"", {}, corners}), HasSubstr("has a latitude of 100"));
}

// A boat goes north at 5 m/s, and swings its bow by 10 degrees a second from 60 s to 69 s.
SensorPose TruePose(double time_s) {
  return {
      time_s, "main", Vector3{0, 5 * time_s}, {0, 5}, std::clamp(10 * (time_s - 60), 0.0, 90.0)};
}

constexpr Vector2 kLightshipM{2000, 1500};

// Tracks a lightship from that boat, whose poses are as `told`. Returns the track's greatest error.
double WorstErrorM(TrackerRun& run, const std::function<SensorPose(double)>& told) {
  std::mt19937 random(1);
  std::normal_distribution<double> noise;
  for (int step = 0; step < 1500; ++step) {
    const double time_s = step / 10.0;
    SensorPose pose = told(time_s);
    pose.time_s = time_s;
    run.tracker.Add(pose);
    if (step % 25 != 7) continue;
    const Vector2 offset_m = kLightshipM - Vector2{0, 5 * time_s};
    run.tracker.Add(Plot{
        time_s, "main",
        PolarPosition{Length(offset_m) + 8 * noise(random),
                      AzimuthDeg(offset_m) - TruePose(time_s).heading_deg + 0.3 * noise(random)}});
  }
  run.tracker.Add(EndOfLog{});
  double worst_m = 0;
  for (const TrackUpdate& update : run.updates)
    worst_m = std::max(worst_m, Length(Horizontal(update.position_m) - kLightshipM));
  return worst_m;
}

const SceneConfig kOnBoard{.tracker = {.motion = Motion::kSea},
                           .sensors = {{.id = "main", .rotating = true, .scan_period_s = 2.5}}};

TEST(Poses, AHeadingThatLagsInATurnCountsForLittle) {
  TrackerRun run(kOnBoard);
  // The lag alone puts the plots 400 m off.
  EXPECT_LT(WorstErrorM(run,
                        [](double time_s) {
                          SensorPose pose = TruePose(time_s);
                          pose.heading_deg = TruePose(time_s - 1).heading_deg;
                          return pose;
                        }),
            60);
  EXPECT_EQ(run.ConfirmedIds().size(), 1);
}

// The true pose, but 500 m to the east for some time.
auto Jumping(double from_s, double to_s) {
  return [=](double time_s) {
    SensorPose pose = TruePose(time_s);
    if (time_s >= from_s && time_s < to_s) std::get<Vector3>(pose.position).x += 500;
    return pose;
  };
}

TEST(Poses, AWildPositionIsSetAsideWithOneWarning) {
  TrackerRun run(kOnBoard);
  EXPECT_LT(WorstErrorM(run, Jumping(30, 38)), 40);
  EXPECT_EQ(run.ConfirmedIds().size(), 1);
  EXPECT_EQ(run.Count(Notice::Kind::kSettingDoubted), 1);
  EXPECT_THAT(run.Said(), HasSubstr("jumps at 30.000 s"));
}

TEST(Poses, APositionThatStaysWildIsBelieved) {
  TrackerRun run(kOnBoard);
  WorstErrorM(run, Jumping(30, 1000));
  EXPECT_EQ(run.tracker.Status().sensors[0].config.position_m.value().x, 500);
}

TEST(Poses, AFixThatIsRepeatedUntilTheNextIsMovedOnByItsVelocity) {
  TrackerRun run(kOnBoard);
  // The boat goes 150 m between two fixes.
  EXPECT_LT(WorstErrorM(run,
                        [](double time_s) {
                          SensorPose pose = TruePose(time_s);
                          pose.position = TruePose(30 * std::floor(time_s / 30)).position;
                          return pose;
                        }),
            40);
  EXPECT_EQ(run.Count(Notice::Kind::kSettingDoubted), 0);
}

TEST(Poses, AFastPlatformThatGivesNoVelocityIsNotWild) {
  TrackerRun run(StaringScene());
  for (int time_s = 0; time_s < 30; ++time_s) {
    const Vector2 own_m{0, 250.0 * time_s};
    run.tracker.Add(SensorPose{1.0 * time_s, "main", Vector3{own_m.x, own_m.y}});
    run.tracker.Add(PlotOf(time_s, Airliner(time_s), "main", own_m));
  }
  run.tracker.Add(EndOfLog{});
  EXPECT_EQ(run.Count(Notice::Kind::kSettingDoubted), 0);
  EXPECT_NEAR(run.Last(1).velocity_mps.y, 0, 1);
}

}  // namespace
}  // namespace radartrack::test
