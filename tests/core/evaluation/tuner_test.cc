#include "radartrack/core/evaluation/tuner.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <string_view>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack {
namespace {

using enum Finding::Kind;
using testing::Contains;
using testing::ElementsAre;
using testing::Not;

constexpr std::array kNoiseFields = {
    &SensorConfig::sigma_range_m,       &SensorConfig::sigma_azimuth_deg,
    &SensorConfig::sigma_elevation_deg, &SensorConfig::sigma_altitude_m,
    &SensorConfig::sigma_position_m,    &SensorConfig::sigma_range_rate_mps};

// About 1,500 plots of targets from each sensor.
Scenario TuningScenario(std::string_view name) {
  Scenario scenario = NamedScenario(name);
  scenario.duration_s = 2000 * scenario.sensors.back().scan_period_s / scenario.traffic.targets;
  return scenario;
}

Tuning TunePlots(const std::vector<Plot>& plots, const SceneConfig& start) {
  return Tune({plots.begin(), plots.end()}, start);
}

std::vector<Finding::Kind> KindsOf(const Tuning& tuning) {
  std::vector<Finding::Kind> kinds;
  kinds.reserve(tuning.findings.size());
  for (const Finding& finding : tuning.findings) kinds.push_back(finding.kind);
  return kinds;
}

std::string MessageOf(const Tuning& tuning, Finding::Kind kind) {
  const auto finding = std::ranges::find(tuning.findings, kind, &Finding::kind);
  return finding == tuning.findings.end() ? "" : finding->message;
}

void ExpectRecovery(const Scenario& scenario, double factor) {
  const SceneConfig truth = SceneConfigFor(scenario);
  SceneConfig start = truth;
  for (SensorConfig& sensor : start.sensors) {
    sensor.detection_probability = 0.6;
    for (const auto field : kNoiseFields) {
      if (sensor.*field) *(sensor.*field) *= factor;
    }
  }
  const Tuning tuning = TunePlots(Simulate(scenario).plots, start);
  for (std::size_t i = 0; i < truth.sensors.size(); ++i) {
    const SensorConfig& tuned = tuning.config.sensors[i];
    for (const auto field : kNoiseFields) {
      const std::optional<double> expected = truth.sensors[i].*field;
      EXPECT_NEAR((tuned.*field).value_or(1) / expected.value_or(1), 1, 0.15) << *expected;
    }
    EXPECT_NEAR(*tuned.detection_probability, *truth.sensors[i].detection_probability, 0.05);
  }
  EXPECT_THAT(KindsOf(tuning), Contains(factor < 1 ? kInnovationsTooLarge : kInnovationsTooSmall));
  EXPECT_THAT(KindsOf(tuning),
              Not(Contains(factor < 1 ? kInnovationsTooSmall : kInnovationsTooLarge)));
}

struct Coding {
  bool reversed;
  std::optional<double> fold_mps;
};

// Cars at up to 40 m/s, on a radar that codes its range rates so.
Tuning TuneCoded(const Coding& truth, const Coding& stated = {}) {
  const Scenario scenario = TuningScenario("road");
  std::vector<Plot> plots = Simulate(scenario).plots;
  for (Plot& plot : plots) {
    double& rate_mps = plot.range_rate_mps.value();
    if (truth.reversed) rate_mps = -rate_mps;
    if (truth.fold_mps) rate_mps = std::remainder(rate_mps, 2 * *truth.fold_mps);
  }
  SceneConfig start = SceneConfigFor(scenario);
  start.sensors[0].range_rate_reversed = stated.reversed;
  start.sensors[0].range_rate_fold_mps = stated.fold_mps;
  return TunePlots(plots, start);
}

TEST(Tuner, FindsTheSignAndFoldOfRangeRates) {
  for (const Coding& truth : {Coding{true, {}}, Coding{false, 12}, Coding{true, 9}}) {
    const Tuning tuning = TuneCoded(truth);
    const SensorConfig& tuned = tuning.config.sensors[0];
    EXPECT_EQ(tuned.range_rate_reversed, truth.reversed);
    EXPECT_NEAR(tuned.range_rate_fold_mps.value_or(0), truth.fold_mps.value_or(0), 0.2);
    EXPECT_THAT(KindsOf(tuning), Contains(kRangeRatesRecoded));
  }
}

TEST(Tuner, KeepsARightCodingOfRangeRatesAndMendsAWrongOne) {
  EXPECT_THAT(KindsOf(TuneCoded({})), Not(Contains(kRangeRatesRecoded)));
  EXPECT_EQ(TuneCoded({false, 12}, {false, 12}).config.sensors[0].range_rate_fold_mps, 12);
  EXPECT_FALSE(TuneCoded({}, {true, {}}).config.sensors[0].range_rate_reversed);
}

TEST(Tuner, RecoversEachNoiseFromThreefoldTooLowOrTooHigh) {
  for (const std::string_view name : {"two-radars", "manoeuvre", "harbour", "drones"}) {
    SCOPED_TRACE(name);
    ExpectRecovery(TuningScenario(name), 1 / 3.0);
    ExpectRecovery(TuningScenario(name), 3);
  }
}

TEST(Tuner, RecoversTheNoiseOfCartesianPlots) {
  Scenario scenario = TuningScenario("airways");
  scenario.sensors[0].cartesian = true;
  ExpectRecovery(scenario, 1 / 3.0);
}

TEST(Tuner, ListsASensorThatItDiscovers) {
  const Tuning tuning = TunePlots(Simulate(TuningScenario("airways")).plots, {});
  ASSERT_EQ(tuning.config.sensors.size(), 1);
  EXPECT_EQ(tuning.config.sensors[0].id, "main");
  EXPECT_NEAR(*tuning.config.sensors[0].sigma_range_m, 30, 4.5);
  EXPECT_FALSE(Validate(tuning.config));
}

TEST(Tuner, FindsNothingWrongWithTheTrueConfiguration) {
  const Scenario scenario = TuningScenario("airways");
  EXPECT_THAT(KindsOf(TunePlots(Simulate(scenario).plots, SceneConfigFor(scenario))),
              ElementsAre(kAsExpected));
}

TEST(Tuner, FindsOneManoeuvreLevelFromBothSidesAndSaysThatTheFilterLagged) {
  const Scenario scenario = TuningScenario("manoeuvre");
  const auto tune_from = [&scenario](double manoeuvre_noise_mps2) {
    SceneConfig start = SceneConfigFor(scenario);
    start.tracker.adaptive = false;
    start.tracker.manoeuvre_noise_mps2 = manoeuvre_noise_mps2;
    return TunePlots(Simulate(scenario).plots, start);
  };
  const Tuning from_below = tune_from(0.25);
  const Tuning from_above = tune_from(128);
  EXPECT_THAT(KindsOf(from_below), Contains(kFilterLags));
  EXPECT_THAT(KindsOf(from_above), Not(Contains(kFilterLags)));
  const double ratio = *from_above.config.tracker.manoeuvre_noise_mps2 /
                       *from_below.config.tracker.manoeuvre_noise_mps2;
  EXPECT_THAT(ratio, testing::AllOf(testing::Ge(0.5), testing::Le(2)));
}

TEST(Tuner, ReportsASilenceAndBurstsOfMisses) {
  Scenario scenario = TuningScenario("airways");
  scenario.sensors[0].miss_correlation = 0.6;
  std::vector<Plot> plots = Simulate(scenario).plots;
  EXPECT_THAT(KindsOf(TunePlots(plots, SceneConfigFor(scenario))), ElementsAre(kTargetDropouts));
  std::erase_if(plots, [](const Plot& plot) { return plot.time_s > 100 && plot.time_s < 130; });
  EXPECT_THAT(MessageOf(TunePlots(plots, SceneConfigFor(scenario)), kSensorDropouts),
              testing::ContainsRegex("1 with no plot at all, 30\\.[0-9] s"));
}

TEST(Tuner, AllowsForPlotsThatJump) {
  Scenario scenario = TuningScenario("manoeuvre");
  scenario.duration_s = 120;
  scenario.traffic = {.targets = 20, .radius_m = 50e3, .confined = true};
  scenario.sensors[0].false_plots_per_scan = 0;
  std::vector<Plot> plots = Simulate(scenario).plots;
  for (std::size_t i = 0; i < plots.size(); ++i) {
    const double jump_m = (i % 97 == 0 ? 150 : 0) + (plots[i].time_s >= 60 ? 900 : 0);
    std::get<PolarPosition>(plots[i].position).range_m += jump_m;
  }
  const Tuning tuning = TunePlots(plots, SceneConfigFor(scenario));
  EXPECT_THAT(KindsOf(tuning), Contains(kWildPlots));
  EXPECT_EQ(tuning.values.front().key, "sigma_range_m");
  EXPECT_NEAR(tuning.values.front().after, 20, 3);
  EXPECT_GE(*tuning.config.sensors[0].sigma_range_m, 2 * tuning.values.front().after);
}

// Tunes from two radars' plots, of which the second's arrive `delay_s` after their time.
Tuning TuneDelayed(const std::function<double(const Plot&)>& delay_s) {
  const Scenario scenario = TuningScenario("two-radars");
  std::vector<Plot> plots = Simulate(scenario).plots;
  std::ranges::stable_sort(plots, {}, [&](const Plot& plot) {
    return plot.time_s + (plot.sensor == "east" ? delay_s(plot) : 0);
  });
  return TunePlots(plots, SceneConfigFor(scenario));
}

TEST(Tuner, WidensTheReorderWindowForLatePlots) {
  const Tuning tuning =
      TuneDelayed([](const Plot& plot) { return std::fmod(plot.time_s, 20) < 1 ? 8 : 0; });
  EXPECT_THAT(MessageOf(tuning, kLatePlots), testing::EndsWith(", 0 do."));
  EXPECT_NEAR(*tuning.config.sensors[1].sigma_range_m, 60, 9);
}

TEST(Tuner, WaitsForASensorThatFallsFarBehind) {
  const Tuning tuning =
      TuneDelayed([](const Plot& plot) { return std::min(plot.time_s / 10, 20.0); });
  EXPECT_THAT(MessageOf(tuning, kLatePlots), testing::EndsWith(", 0 do."));
  EXPECT_GE(tuning.config.tracker.max_lag_s, 20);
}

TEST(Tuner, WritesTheBiasesOfMisalignedRadarsAndNoneOfAlignedOnes) {
  const Scenario scenario = NamedScenario("misaligned");
  const Tuning tuning = TunePlots(Simulate(scenario).plots, SceneConfigFor(scenario));
  EXPECT_THAT(KindsOf(tuning), Contains(kBiased));
  for (std::size_t i = 0; i < scenario.sensors.size(); ++i) {
    const SimulatedSensor& truth = scenario.sensors[i];
    const SensorConfig& tuned = tuning.config.sensors[i];
    EXPECT_NEAR(tuned.range_bias_m.value_or(0), truth.bias.range_m, 25);
    EXPECT_NEAR(tuned.azimuth_bias_deg.value_or(0), truth.bias.azimuth_deg, 0.02);
    EXPECT_NEAR(tuned.time_bias_s.value_or(0), truth.bias.time_s - scenario.sensors[0].bias.time_s,
                0.1);
    EXPECT_NEAR(*tuned.sigma_azimuth_deg / truth.sigma_azimuth_deg, 1, 0.15);
  }
  const Scenario aligned = TuningScenario("two-radars");
  EXPECT_THAT(KindsOf(TunePlots(Simulate(aligned).plots, SceneConfigFor(aligned))),
              Not(Contains(kBiased)));
}

TEST(Tuner, WritesNoTimeBiasForAClockThatSteps) {
  const Scenario scenario = TuningScenario("two-radars");
  std::vector<Plot> plots = Simulate(scenario).plots;
  for (Plot& plot : plots) {
    if (plot.sensor == "east" && plot.time_s > scenario.duration_s / 2) plot.time_s += 5;
  }
  EXPECT_EQ(TunePlots(plots, SceneConfigFor(scenario)).config.sensors[1].time_bias_s, std::nullopt);
}

TEST(Tuner, LeavesShipsOfManyPlotsOneTrackEach) {
  Scenario scenario = NamedScenario("long-ships");
  scenario.duration_s = 300;
  const std::vector<Plot> plots = Simulate(scenario).plots;
  const auto tracks_under = [&plots](const SceneConfig& config) {
    Tracker tracker(config, {});
    for (const Plot& plot : plots) tracker.Add(plot);
    return tracker.Status().counters.tracks_total;
  };
  const SceneConfig start = SceneConfigFor(scenario);
  const SceneConfig tuned = TunePlots(plots, start).config;
  EXPECT_EQ(tuned.sensors[0].grouping, true);
  EXPECT_LE(tracks_under(tuned), 1.1 * tracks_under(start));
}

TEST(Tuner, RefusesALogWithTooLittleInIt) {
  Scenario scenario = NamedScenario("airways");
  scenario.duration_s = 10;
  EXPECT_THROW(TunePlots(Simulate(scenario).plots, {}), std::runtime_error);
  EXPECT_THROW(Tune({}, {}), std::runtime_error);
}

}  // namespace
}  // namespace radartrack
