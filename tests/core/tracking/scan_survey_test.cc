#include "radartrack/core/tracking/internal/sensors/scan_survey.h"

#include <gtest/gtest.h>

#include <cmath>
#include <utility>

#include "radartrack/core/evaluation/simulator.h"

namespace radartrack {
namespace {

std::vector<ScanSample> ScanSamplesOf(Scenario scenario) {
  scenario.sensors.resize(1);
  scenario.duration_s = std::fmin(70, 80 * scenario.sensors[0].scan_period_s);
  std::vector<ScanSample> samples;
  for (const Plot& plot : Simulate(scenario).plots) {
    const auto& polar = std::get<PolarPosition>(plot.position);
    samples.push_back({plot.time_s, polar.azimuth_deg, polar.range_m});
  }
  return samples;
}

std::vector<ScanSample> TurningSamples(double period_s, std::uint32_t targets, int seed = 1) {
  return ScanSamplesOf({.traffic = {.targets = targets, .radius_m = 80e3},
                        .sensors = {{.scan_period_s = period_s}},
                        .seed = static_cast<std::uint64_t>(seed)});
}

// Asks as the tracker does, and expects an answer after at most `periods`.
void ExpectScan(const std::vector<ScanSample>& samples, ScanEstimate expected, double periods) {
  std::vector<ScanSample> held;
  std::size_t next_size = 1;
  for (const ScanSample& sample : samples) {
    held.push_back(sample);
    const double span_s = sample.time_s - samples.front().time_s;
    const bool must_decide = span_s > 60 || held.size() == samples.size();
    if (held.size() < next_size && !must_decide) continue;
    next_size = held.size() * 5 / 4;
    if (const auto estimate = EstimateScan(held, must_decide)) {
      EXPECT_EQ(estimate->rotating, expected.rotating);
      EXPECT_NEAR(estimate->period_s / expected.period_s, 1, 0.02);
      EXPECT_LE(span_s / expected.period_s, periods);
      return;
    }
  }
  ADD_FAILURE() << "no estimate";
}

TEST(ScanSurvey, KnowsEveryReadyScenarioWithinAFewScans) {
  for (const ReadyScenario& ready : ReadyScenarios()) {
    SCOPED_TRACE(ready.name);
    const SimulatedSensor& sensor = ready.scenario.sensors[0];
    ExpectScan(ScanSamplesOf(ready.scenario), {sensor.rotating, sensor.scan_period_s},
               sensor.rotating ? 2.5 : 4.1);
  }
}

TEST(ScanSurvey, FindsSlowAndFastTurnsInEitherDirection) {
  for (const double period_s : {0.25, 1.0, 2.4, 7.6, 15.0}) {
    SCOPED_TRACE(period_s);
    std::vector<ScanSample> samples = TurningSamples(period_s, 8);
    ExpectScan(samples, {true, period_s}, 3);
    for (ScanSample& sample : samples) sample.azimuth_deg = 360 - sample.azimuth_deg;
    ExpectScan(samples, {true, period_s}, 3);
  }
}

TEST(ScanSurvey, NeedsOnlyTwoTargets) {
  for (int seed = 1; seed <= 20; ++seed) {
    SCOPED_TRACE(seed);
    ExpectScan(TurningSamples(4.8, 2, seed), {true, 4.8}, 6);
  }
}

TEST(ScanSurvey, TakesALoneTargetsRevisitsForFrames) {
  for (const char* name : {"manoeuvre", "drones"}) {
    for (int seed = 1; seed <= 10; ++seed) {
      SCOPED_TRACE(testing::Message() << name << seed);
      Scenario scenario = NamedScenario(name, seed);
      scenario.traffic.targets = 1;
      scenario.sensors[0].false_plots_per_scan = 0;
      ExpectScan(ScanSamplesOf(scenario), {false, scenario.sensors[0].scan_period_s}, 20);
    }
  }
}

TEST(ScanSurvey, MeasuresTheBeamInALogShorterThanATurn) {
  std::vector<ScanSample> samples = TurningSamples(8, 200);
  samples.resize(120);
  ExpectScan(samples, {true, 8}, 0.8);
}

TEST(ScanSurvey, IgnoresDisorderAndAWildTime) {
  std::vector<ScanSample> samples = TurningSamples(4, 30);
  for (std::size_t i = 5; i < samples.size(); i += 3) std::swap(samples[i], samples[i - 4]);
  samples[7].time_s = -1e9;
  ExpectScan(samples, {true, 4}, 3);
}

TEST(ScanSurvey, TakesScansThatShareATimeForFrames) {
  std::vector<ScanSample> samples = TurningSamples(2.5, 10);
  for (ScanSample& sample : samples) sample.time_s = 2.5 * std::floor(sample.time_s / 2.5);
  ExpectScan(samples, {false, 2.5}, 4);
}

TEST(ScanSurvey, FindsTheTruePeriodBehindWholeSeconds) {
  for (const double period_s : {1.0, 2.0, 2.5, 4.8, 12.0}) {
    SCOPED_TRACE(period_s);
    std::vector<ScanSample> samples = TurningSamples(period_s, 20);
    for (ScanSample& sample : samples) sample.time_s = std::floor(sample.time_s);
    ExpectScan(samples, {false, period_s}, 25);
  }
  std::vector<ScanSample> frames = TurningSamples(1.25, 20);
  for (ScanSample& plot : frames) plot.time_s = std::floor(1.25 * std::floor(plot.time_s / 1.25));
  ExpectScan(frames, {false, 1.25}, 50);
}

TEST(ScanSurvey, FindsTheRevisitsOfABeamThatJumpsAbout) {
  std::vector<ScanSample> samples;
  for (int look = 0; look < 400; ++look) {
    const int target = look % 10;
    samples.push_back(
        {0.2 * look + 0.01, std::fmod(47.0 * target * target, 360), 5e4 + 9.0 * look});
  }
  ExpectScan(samples, {false, 2}, 14);
}

TEST(ScanSurvey, NeedsNoPlotsGivenMarkers) {
  for (const int markers_per_turn : {1, 32}) {
    SCOPED_TRACE(markers_per_turn);
    std::vector<ScanSample> markers;
    for (int i = 0; i < 6 * markers_per_turn; ++i) {
      const double turns = static_cast<double>(i) / markers_per_turn;
      if (i != 1) markers.push_back({100 + 4 * turns, std::fmod(360 * turns, 360), 0, true});
    }
    ExpectScan(markers, {true, 4}, 3);
  }
}

TEST(ScanSurvey, MakesNothingOfPlotsAtOneInstant) {
  const ScanSample plot{5, 360, 1000};
  for (const std::size_t count : {0, 1, 500}) {
    EXPECT_FALSE(EstimateScan(std::vector(count, plot), false));
    EXPECT_FALSE(EstimateScan(std::vector(count, plot), true));
  }
}

}  // namespace
}  // namespace radartrack
