#include <gmock/gmock.h>

#include <random>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;

// Airliners on a radar whose noise is `factor` times the usual one.
Scenario WithNoise(double factor) {
  Scenario scenario = Shortened("airways", 600);
  scenario.sensors[0].sigma_range_m = 40 * factor;
  scenario.sensors[0].sigma_azimuth_deg = 0.08 * factor;
  scenario.sensors[0].detection_probability = 0.75;
  return scenario;
}

SceneConfig WithNoiseOpen(const Scenario& scenario) {
  SceneConfig config = SceneConfigFor(scenario);
  config.sensors[0].sigma_range_m = config.sensors[0].sigma_azimuth_deg =
      config.sensors[0].detection_probability = {};
  return config;
}

TEST(Learning, NoiseAndDetectionAreLearnedInBothDirections) {
  for (const double factor : {0.35, 4.0}) {
    const Scenario scenario = WithNoise(factor);
    TrackerRun run(WithNoiseOpen(scenario));
    const SensorConfig learned =
        run.Play(Simulate(scenario).plots).tracker.Status().sensors[0].config;
    EXPECT_NEAR(*learned.sigma_range_m / 40 / factor, 1, 0.3) << factor;
    EXPECT_NEAR(*learned.sigma_azimuth_deg / 0.08 / factor, 1, 0.3) << factor;
    EXPECT_NEAR(*learned.detection_probability, 0.75, 0.07);
    EXPECT_LT(ScoreOn(scenario, WithNoiseOpen(scenario)).gospa_m,
              1.2 * ScoreOn(scenario, SceneConfigFor(scenario)).gospa_m);
  }
}

TEST(Learning, AStatedNoiseIsKeptAndDoubted) {
  const std::vector<Plot> plots = Simulate(WithNoise(3)).plots;
  TrackerRun wrong(SceneConfigFor(WithNoise(1)));
  EXPECT_EQ(wrong.Play(plots).tracker.Status().sensors[0].config.sigma_range_m, 40);
  EXPECT_THAT(wrong.Said(Notice::Kind::kSettingDoubted), HasSubstr("sigma_range_m = 40"));
  EXPECT_EQ(
      TrackerRun(SceneConfigFor(WithNoise(3))).Play(plots).Count(Notice::Kind::kSettingDoubted), 0);
}

TEST(Learning, ItCanBeTurnedOff) {
  SceneConfig config = WithNoiseOpen(WithNoise(4));
  config.tracker.learn_noise = false;
  EXPECT_EQ(TrackerRun(config)
                .Play(Simulate(WithNoise(4)).plots)
                .tracker.Status()
                .sensors[0]
                .config.sigma_range_m,
            40);
}

Plot PointAt(double time_s, Vector2 position_m, std::string sensor = "") {
  return {time_s, std::move(sensor), CartesianPosition{position_m.x, position_m.y}};
}

TEST(Learning, AdsBWhoseTimesAreWorseThanItsFixesKeepsOneSteadyTrack) {
  TrackerRun run(SceneConfig{.tracker = {.motion = Motion::kAir}});
  std::mt19937 random(1);
  std::uniform_real_distribution<double> jitter_s(-0.3, 0.3);
  for (int second = 0; second < 200; ++second) {
    const Vector2 at_m = Airliner(second + (second > 20 ? jitter_s(random) : 0));
    run.tracker.Add(
        Plot{.time_s = static_cast<double>(second),
             .position = CartesianPosition{.x_m = at_m.x, .y_m = at_m.y, .sigma_position_m = 4},
             .mode_s = 0x4D20D7,
             .source = PlotSource::kAdsB});
  }
  EXPECT_EQ(run.ConfirmedIds().size(), 1);
  EXPECT_NEAR(run.updates.back().velocity_mps.x, 200, 10);
}

TEST(FirstGuess, ThePeriodSurvivesAFlushAtTheStart) {
  for (const int flushed : {30, 500}) {
    TrackerRun run({});
    for (int frame = 0; frame < flushed + 300; ++frame) {
      const double time_s = 0.007 * std::min(frame, flushed) + 0.1 * std::max(0, frame - flushed);
      for (const double x_m : {-30, 0, 40})
        run.tracker.Add(PointAt(time_s, {x_m, 50 + 10 * time_s}));
    }
    EXPECT_EQ(run.tracker.Status().sensors[0].config.scan_period_s, 0.1) << flushed;
  }
}

TEST(FirstGuess, AtAMarineRadarsPeriodAHelicopterIsStillInTheAir) {
  TrackerRun run(SceneConfig{});
  for (int frame = 0; frame < 30; ++frame)
    run.tracker.Add(PlotOf(2 * frame, {0, 1e4 + 90.0 * frame}));
  EXPECT_EQ(run.tracker.Status().options.motion, Motion::kAir);
  EXPECT_EQ(run.ConfirmedIds().size(), 1);
}

TEST(FirstGuess, APavementBecomesARoadWhenCarsCome) {
  TrackerRun run({});
  for (int frame = 0; frame < 400; ++frame) {
    const double time_s = 0.1 * frame;
    run.tracker.Add(PointAt(time_s, {2, 3 + 0.4 * time_s}));
    if (time_s > 10) run.tracker.Add(PointAt(time_s, {8, 20 * std::fmod(time_s, 5)}));
    if (frame == 90) {
      EXPECT_EQ(run.tracker.Status().options.motion, Motion::kPeople);
    }
  }
  EXPECT_EQ(run.tracker.Status().options.motion, Motion::kRoad);
  EXPECT_TRUE(std::ranges::any_of(run.updates, [](const TrackUpdate& update) {
    return std::abs(update.velocity_mps.y - 20) < 1;
  }));
  EXPECT_EQ(run.Last(1).status, TrackStatus::kConfirmed);
}

TEST(FirstGuess, ALongRangeRadarWithOnlySlowTargetsIsAtSea) {
  Scenario scenario = Shortened("harbour", 300);
  scenario.traffic.radius_m = scenario.sensors[0].max_range_m = 40e3;
  TrackerRun run({});
  EXPECT_EQ(run.Play(Simulate(scenario).plots).tracker.Status().options.motion, Motion::kSea);
  EXPECT_THAT(run.Said(Notice::Kind::kLearned), HasSubstr("speeds"));
}

TEST(FirstGuess, ASurfaceRadarBesideMultilaterationDropsNoAircraft) {
  // From 120 s it takes off at 2 m/s², and speeds up to 200 m/s.
  const auto aircraft = [](double time_s) {
    const double rolling_s = std::clamp(time_s - 120, 0.0, 95.0);
    return Vector2{-1500 + 10 * time_s + Square(rolling_s) + 190 * std::max(0.0, time_s - 215),
                   600};
  };
  TrackerRun run({.sensors = {{.id = "smr", .position_m = Vector3{}}, {.id = "mlat"}}});
  for (int t = 0; t < 260; ++t) {
    run.tracker.Add(PlotOf(t, {0, 300}, "smr"));
    if (Length(aircraft(t)) < 3000) run.tracker.Add(PlotOf(t, aircraft(t), "smr"));
    for (const std::uint32_t address : {1, 2}) {
      Plot plot = PointAt(
          t + 0.4, address == 1 ? aircraft(t + 0.4) : Vector2{9e3, -3e4 + 220.0 * t}, "mlat");
      plot.mode_s = address;
      plot.source = PlotSource::kMultilateration;
      if (address == 2) plot.altitude_m = 3000;
      run.tracker.Add(plot);
    }
  }
  EXPECT_EQ(run.ConfirmedIds().size(), 3) << run.Said();
  EXPECT_EQ(run.counters().tracks_confirmed, 3);
  EXPECT_EQ(run.tracker.Status().options.motion, Motion::kGround);
}

}  // namespace
}  // namespace radartrack::test
