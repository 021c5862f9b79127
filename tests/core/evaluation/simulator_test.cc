#include "radartrack/core/evaluation/simulator.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <stdexcept>
#include <utility>

#include "radartrack/core/geometry/units.h"

namespace radartrack {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

double GroundDistance(const Vector3& a, const Vector3& b = {}) {
  return std::hypot(a.x - b.x, a.y - b.y);
}

// Calls `check` with each two successive states of a target.
template <typename Check>
void ForEachMove(const Simulation& simulation, const Check& check) {
  std::map<std::uint64_t, TruthState> latest;
  for (const TruthState& state : simulation.truth) {
    if (latest.contains(state.target)) check(latest[state.target], state);
    latest[state.target] = state;
  }
}

TEST(Simulator, DependsOnTheSeedAlone) {
  Scenario scenario = NamedScenario("terminal", 7);
  scenario.duration_s = 20;
  const Simulation first = Simulate(scenario);
  EXPECT_EQ(first.plots, Simulate(scenario).plots);
  ++scenario.seed;
  EXPECT_NE(first.plots, Simulate(scenario).plots);
}

TEST(Simulator, MovesEveryKindOfTargetAsItsVelocitySays) {
  for (const ReadyScenario& ready : ReadyScenarios()) {
    SCOPED_TRACE(ready.name);
    const double limit_mps = *SceneConfigFor(ready.scenario).tracker.max_speed_mps;
    const Simulation simulation = Simulate(ready.scenario);
    ASSERT_GT(simulation.truth.size(), 1000);
    ForEachMove(simulation, [&](const TruthState& from, const TruthState& to) {
      const double half_s = (to.time_s - from.time_s) / 2;
      if (half_s > 0.6 * ready.scenario.sensors[0].scan_period_s) return;  // It left coverage.
      const Vector3 expected_m{
          from.position_m.x + half_s * (from.velocity_mps.x + to.velocity_mps.x),
          from.position_m.y + half_s * (from.velocity_mps.y + to.velocity_mps.y)};
      ASSERT_LT(GroundDistance(to.position_m, expected_m), 0.02 * limit_mps * half_s);
      ASSERT_LT(GroundDistance(to.velocity_mps), limit_mps);
    });
  }
}

TEST(Simulator, TurnsAgileTargetsAtUpToSixG) {
  double most_mps2 = 0;
  ForEachMove(Simulate(NamedScenario("manoeuvre")), [&](const auto& from, const auto& to) {
    most_mps2 = std::max(most_mps2, GroundDistance(from.velocity_mps, to.velocity_mps));
  });
  EXPECT_NEAR(most_mps2 / 9.81, 6, 0.4);
}

TEST(Simulator, KeepsCarsApart) {
  Simulator simulator(NamedScenario("road"));
  for (Simulation scan; simulator.Next(scan);) {
    for (std::size_t i = 0; i < scan.truth.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        ASSERT_GT(GroundDistance(scan.truth[i].position_m, scan.truth[j].position_m), 2);
      }
    }
  }
}

TEST(Simulator, BringsTheFirstCrossingGroupOverTheOrigin) {
  std::set<std::uint64_t> overhead;
  for (const TruthState& state : Simulate(NamedScenario("crossing")).truth) {
    if (GroundDistance(state.position_m) < 300) overhead.insert(state.target);
  }
  EXPECT_THAT(overhead, testing::IsSupersetOf({0, 1, 2}));
}

TEST(Simulator, MeasuresWithTheStatedNoiseAsTheBeamPasses) {
  const Scenario scenario{.traffic = {.targets = 50, .radius_m = 40e3, .heights = true},
                          .sensors = {{.position_m = {60e3, 0, 50},
                                       .scan_period_s = 1,
                                       .max_range_m = 200e3,
                                       .height = HeightReport::kElevation,
                                       .sigma_range_rate_mps = 5}},
                          .duration_s = 60};
  Simulator simulator(scenario);
  std::array<double, 4> squares{};
  double count = 0;
  for (Simulation scan; simulator.Next(scan);) {
    for (std::size_t i = 0; i < scan.plots.size(); ++i) {
      const Plot& plot = scan.plots[i];
      const auto& polar = std::get<PolarPosition>(plot.position);
      const auto& [time_s, target, at, v] =
          *std::ranges::find(scan.truth, *scan.origins[i], &TruthState::target);
      const double dt = plot.time_s - time_s;
      const double x = at.x + v.x * dt - 60e3, y = at.y + v.y * dt, z = at.z + v.z * dt - 50;
      const double range = std::hypot(x, y, z);
      const std::array errors = {
          (polar.range_m - range) / 30,
          std::remainder(polar.azimuth_deg - std::atan2(x, y) / kRadiansPerDegree, 360) / 0.08,
          (*polar.elevation_deg - std::asin(z / range) / kRadiansPerDegree) / 0.2,
          (*plot.range_rate_mps - (x * v.x + y * v.y + z * v.z) / range) / 5};
      for (std::size_t k = 0; k < errors.size(); ++k) squares[k] += errors[k] * errors[k];
      ++count;
      ASSERT_NEAR(std::remainder(360 * plot.time_s - polar.azimuth_deg, 360), 0, 0.5);
    }
  }
  for (const double sum : squares) EXPECT_NEAR(std::sqrt(sum / count), 1, 0.06);
}

TEST(Simulator, MissesInBurstsAtTheStatedRate) {
  const Simulation simulation = Simulate(
      {.traffic = {.motion = Motion::kSea, .targets = 1, .radius_m = 5000, .confined = true},
       .sensors = {{.rotating = false,
                    .scan_period_s = 1,
                    .detection_probability = 0.8,
                    .miss_correlation = 0.5}},
       .duration_s = 10'000});
  double bursts = 0;
  for (std::size_t i = 1; i < simulation.plots.size(); ++i) {
    bursts += simulation.plots[i].time_s - simulation.plots[i - 1].time_s > 1.5;
  }
  EXPECT_NEAR(simulation.plots.size(), 8000, 250);
  EXPECT_NEAR((10'000 - simulation.plots.size()) / bursts, 1 / (0.8 * 0.5), 0.25);
}

TEST(Simulator, DeliversADelayedSensorsPlotsLateAndNumbersThemAll) {
  const Simulation simulation = Simulate(NamedScenario("two-radars"));
  double arrival_s = 0;
  std::map<std::string, double> false_plots;
  for (std::size_t i = 0; i < simulation.plots.size(); ++i) {
    const Plot& plot = simulation.plots[i];
    const double next_s = plot.time_s + (plot.sensor == "east" ? 1.5 : 0);
    ASSERT_LE(std::exchange(arrival_s, next_s), next_s);
    ASSERT_EQ(plot.number, i);
    false_plots[plot.sensor] += !simulation.origins[i];
  }
  EXPECT_NEAR(false_plots["west"] / (600 / 4.0), 15, 1.2);
  EXPECT_NEAR(false_plots["east"] / (600 / 6.2), 15, 1.2);
}

TEST(Simulator, SharesAndGarblesCodes) {
  const Simulation simulation = Simulate(NamedScenario("terminal"));
  std::map<std::string, std::set<std::uint32_t>> addresses;
  std::set<std::string> sharing;
  for (const Plot& plot : simulation.plots) {
    if (plot.mode_s) addresses[plot.callsign].insert(*plot.mode_s);
    if (plot.mode_a == 07000) sharing.insert(plot.callsign);
  }
  EXPECT_GT(sharing.size(), 2);
  EXPECT_TRUE(std::ranges::any_of(addresses, [](const auto& of) { return of.second.size() > 1; }));
}

TEST(Simulator, KeepsTheStandardLoadInCoverage) {
  for (const bool rotating : {false, true}) {
    Scenario scenario = StandardLoad(100, rotating);
    scenario.duration_s = 300;
    const Simulation simulation = Simulate(scenario);
    const auto false_plots =
        std::count(simulation.origins.begin(), simulation.origins.end(), std::nullopt);
    EXPECT_EQ(simulation.truth.size(), 100 * 300);
    EXPECT_NEAR(false_plots, 10 * 300, 200);
    EXPECT_NEAR(simulation.plots.size() - false_plots, 90 * 300, 200);
  }
}

TEST(Simulator, NamesWhatIsImpossible) {
  EXPECT_THAT([] { NamedScenario("moon"); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("harbour")));
  EXPECT_THAT([] { Simulate({.sensors = {{.scan_period_s = 0}}}); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("scan_period_s")));
}

}  // namespace
}  // namespace radartrack
