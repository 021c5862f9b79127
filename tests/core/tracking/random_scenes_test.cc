#include <gmock/gmock.h>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

class RandomScene : public testing::TestWithParam<int> {
 protected:
  const Scenario scenario_ = RandomScenario(GetParam());
};

TEST_P(RandomScene, EachTargetIsTracked) {
  for (const SceneConfig& config : {SceneConfigFor(scenario_), SceneConfig{}}) {
    const TrackScore score = ScoreOn(scenario_, config);
    EXPECT_LT(score.worst_missed_share, 0.25) << "target " << score.worst_target.value();
  }
}

// The share of one target's plots that were tracked, for each target.
std::map<std::uint64_t, double> TrackedShares(const Simulation& simulation,
                                              const SceneConfig& config,
                                              std::optional<std::uint64_t> left_out) {
  TrackerRun run(config);
  std::map<std::uint64_t, double> plots;
  for (std::size_t i = 0; i < simulation.plots.size(); ++i) {
    Plot plot = simulation.plots[i];
    plot.number = i;
    if (simulation.origins[i]) ++plots[*simulation.origins[i]];
    if (!left_out || simulation.origins[i] != left_out) run.tracker.Add(plot);
  }
  run.tracker.Add(EndOfLog{});
  std::map<std::uint64_t, double> shares;
  for (const Assignment& plot : run.assignments) {
    if (const auto target = simulation.origins[plot.plot])
      shares[*target] += plot.fate == Fate::kTracked ? 1 / plots[*target] : 0;
  }
  return shares;
}

TEST_P(RandomScene, ADistantTargetChangesNoOthersTrackByMuch) {
  const Simulation simulation = Simulate(scenario_);
  const SceneConfig config = SceneConfigFor(scenario_);
  const auto together = TrackedShares(simulation, config, std::nullopt);
  for (const auto& [target, share] : TrackedShares(simulation, config, together.begin()->first))
    EXPECT_NEAR(together.at(target), share, 0.1) << "target " << target;
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomScene, testing::Range(1, 26));

}  // namespace
}  // namespace radartrack::test
