#include <gmock/gmock.h>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

// A change that should not matter costs a random scene, tracked with no settings, next to nothing.
class Invariance : public testing::TestWithParam<int> {
 protected:
  // Tracks in a frame of their own are left out, and the others are moved back by `shift_m`.
  double Gospa(const std::vector<Plot>& plots, Vector2 shift_m = {}) const {
    TrackScorer scorer(scenario_.cutoff_m);
    TrackerRun run({});
    for (TrackUpdate update : run.Play(plots).updates) {
      update.position_m.x -= shift_m.x;
      update.position_m.y -= shift_m.y;
      if (update.frame != "other") scorer.Add(update);
    }
    scorer.Compare(simulation_.truth);
    return scorer.Score().gospa_m;
  }

  void ExpectAsGood(std::vector<Plot> changed, double ratio) const {
    std::ranges::stable_sort(changed, {}, &Plot::time_s);
    EXPECT_LT(Gospa(changed), ratio * Gospa(simulation_.plots));
  }

  const Scenario scenario_ = RandomScenario(GetParam());
  const Simulation simulation_ = Simulate(scenario_);
  const SimulatedSensor& radar_ = scenario_.sensors[0];
};

TEST_P(Invariance, AWildFirstPlot) {
  for (const double range_m : {5 * radar_.max_range_m, 31e3}) {
    std::vector<Plot> plots = simulation_.plots;
    plots.insert(plots.begin(), PlotOf(plots[0].time_s, {0, range_m}));
    ExpectAsGood(plots, 1.25);
  }
}

TEST_P(Invariance, AnAirRadarElsewhere) {
  std::vector<Plot> plots = simulation_.plots;
  for (int scan = 0; 4 * scan < scenario_.duration_s; ++scan) {
    for (const double azimuth_deg : {20, 170, 260})
      plots.push_back({4 * (scan + azimuth_deg / 360), "other",
                       PolarPosition{40e3 + 400.0 * scan, azimuth_deg}});
  }
  ExpectAsGood(plots, 1.05);
}

TEST_P(Invariance, GridCoordinates) {
  const auto gospa_at = [&](Vector2 origin_m) {
    std::vector<Plot> plots = simulation_.plots;
    for (Plot& plot : plots) {
      const auto polar = std::get<PolarPosition>(plot.position);
      const Vector2 place_m = origin_m + polar.range_m * Direction(polar.azimuth_deg);
      plot.position = CartesianPosition{place_m.x, place_m.y};
      plot.range_rate_mps.reset();  // Those mean nothing without the sensor's place.
    }
    return Gospa(plots, origin_m);
  };
  // The origin was a true hint of where the sensor stands, so its loss may cost a little more.
  EXPECT_LT(gospa_at({512e3, 5403e3}), 2 * gospa_at({}));
}

INSTANTIATE_TEST_SUITE_P(Seeds, Invariance, testing::Range(1, 11));

}  // namespace
}  // namespace radartrack::test
