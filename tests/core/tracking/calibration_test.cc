#include <gmock/gmock.h>

#include <random>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/core/geometry/units.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;

void ExpectBiases(const SceneStatus& status, const std::vector<SimulatedBias>& biases) {
  for (std::size_t i = 0; i < biases.size(); ++i) {
    const SensorStatus& sensor = status.sensors[i];
    EXPECT_NEAR(sensor.range_bias_m.value().value, biases[i].range_m, 30) << i;
    EXPECT_NEAR(sensor.azimuth_bias_deg.value().value, biases[i].azimuth_deg, 0.04) << i;
    EXPECT_NEAR(sensor.time_bias_s.value_or(BiasEstimate{}).value, biases[i].time_s, 0.12) << i;
  }
}

TEST(Calibration, TheLargestBiasesAreFoundFromAColdStartWithoutIdentities) {
  for (const std::uint64_t seed : {1, 2, 3}) {
    SCOPED_TRACE(seed);
    Scenario scenario = Shortened("misaligned", 300);
    scenario.seed = seed;
    const std::vector<SimulatedBias> biases{{-1000, 3, 0}, {900, -2.5, 2}, {600, -3, -2}};
    for (std::size_t i = 0; i < biases.size(); ++i) scenario.sensors[i].bias = biases[i];
    TrackerRun run(SceneConfigFor(scenario));
    ExpectBiases(run.Play(Simulate(scenario).plots).tracker.Status(), biases);
    EXPECT_THAT(run.Said(Notice::Kind::kSensorMisaligned), HasSubstr("azimuth_bias_deg"));
    EXPECT_LT(run.counters().tracks_confirmed, 1.1 * scenario.traffic.targets);
    for (const TrackUpdate& update : run.updates) {
      EXPECT_TRUE(!update.merged_into || run.ConfirmedIds().contains(*update.merged_into));
    }
  }
}

TEST(Calibration, SlowDriftIsFollowed) {
  Scenario scenario = Shortened("misaligned", 900);
  scenario.sensors[1].drift_per_hour = {200, 0.4, 0.4};
  std::vector<SimulatedBias> biases(3);
  std::ranges::transform(scenario.sensors, biases.begin(), &SimulatedSensor::bias);
  biases[1] = {biases[1].range_m + 50, biases[1].azimuth_deg + 0.1, biases[1].time_s + 0.1};
  ExpectBiases(StatusAfter(scenario, SceneConfigFor(scenario)), biases);
}

TEST(Calibration, AlignedSensorsAreLeftAlone) {
  const Scenario scenario = WithoutFaults(Shortened("misaligned", 200));
  const SceneStatus status = StatusAfter(scenario, SceneConfigFor(scenario));
  ExpectBiases(status, std::vector<SimulatedBias>(3));
  for (const SensorStatus& sensor : status.sensors) EXPECT_FALSE(sensor.config.azimuth_bias_deg);
}

TEST(Calibration, WhatTheGeometryCannotShowIsNotGuessed) {
  // Two radars on one mast show how they differ, and nothing of what they have in common.
  Scenario scenario = WithoutFaults(Shortened("misaligned", 200));
  scenario.sensors.resize(2);
  scenario.sensors[1].position_m = scenario.sensors[0].position_m;
  scenario.sensors[1].bias.azimuth_deg = 1;
  SceneConfig config = SceneConfigFor(scenario);
  for (const SensorStatus& sensor : StatusAfter(scenario, config).sensors)
    EXPECT_FALSE(sensor.azimuth_bias_deg);

  config.sensors[0].azimuth_bias_deg = 0;
  const SceneStatus status = StatusAfter(scenario, config);
  EXPECT_EQ(status.sensors[0].config.azimuth_bias_deg, 0);
  EXPECT_NEAR(status.sensors[1].azimuth_bias_deg.value().value, 1, 0.03);
}

TEST(Calibration, GivenBiasesAreUsedAsTheyAreAndEstimationCanBeTurnedOff) {
  const Scenario scenario = Shortened("misaligned", 120);
  SceneConfig config = SceneConfigFor(scenario);
  config.tracker.calibrate = false;
  const double uncorrected_m = ScoreOn(scenario, config).gospa_m;
  for (std::size_t i = 0; i < scenario.sensors.size(); ++i) {
    config.sensors[i].range_bias_m = scenario.sensors[i].bias.range_m;
    config.sensors[i].azimuth_bias_deg = scenario.sensors[i].bias.azimuth_deg;
    config.sensors[i].time_bias_s = scenario.sensors[i].bias.time_s;
  }
  const Scenario ideal = WithoutFaults(scenario);
  const double ideal_m = ScoreOn(ideal, SceneConfigFor(ideal)).gospa_m;
  EXPECT_LT(ScoreOn(scenario, config).gospa_m, 1.1 * ideal_m);
  EXPECT_GT(uncorrected_m, 3 * ideal_m);
}

// Aircraft taxi round a surface radar. Their transponders are 12 m ahead of their echoes, and the
// day's pressure puts them 200 m up.
TEST(Calibration, OnAnAirfieldNeitherPressureNorAntennasAreTakenForABias) {
  const SceneConfig config{
      .tracker = {.motion = Motion::kGround},
      .sensors = {{.id = "radar", .position_m = Vector3{}, .rotating = false, .scan_period_s = 1},
                  {.id = "mlat"}}};
  TrackerRun run(config);
  std::mt19937 random(1);
  std::normal_distribution<double> noise_m(0, 3);
  for (int step = 0; step < 1200; ++step) {
    const double time_s = step / 2.0;
    for (std::uint32_t i = 0; i < 6; ++i) {
      const double radius_m = 600 + 250 * i;
      const Vector2 outward =
          Direction(60 * i + (5 + 4 * (i % 3)) * time_s / radius_m / kRadiansPerDegree);
      Vector2 seen_m = radius_m * outward + Vector2{noise_m(random), noise_m(random)};
      if (step % 2 == 0) {
        run.tracker.Add(PlotOf(time_s, Turned(seen_m, Direction(0.3)), "radar"));
        continue;
      }
      seen_m = seen_m + 12 * Clockwise(outward);
      run.tracker.Add(Plot{.time_s = time_s,
                           .sensor = "mlat",
                           .position = CartesianPosition{seen_m.x, seen_m.y},
                           .altitude_m = 200,
                           .mode_s = 1 + i,
                           .source = PlotSource::kMultilateration});
    }
  }
  const SceneStatus status = run.tracker.Status();
  EXPECT_NEAR(status.sensors[0].range_bias_m.value().value, 0, 2);
  EXPECT_NEAR(status.sensors[0].azimuth_bias_deg.value().value, 0.3, 0.1);
  EXPECT_NEAR(status.sensors[1].clock_offset_s, 0, 0.3);
}

TEST(Calibration, ARadarBesideAdsBComesNearItsIdeal) {
  EXPECT_LT(GospaOverIdeal(Shortened("with-adsb", 400)), 1.3);
}

}  // namespace
}  // namespace radartrack::test
