#include <gmock/gmock.h>
#include <numeric>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::uint64_t Sum(const FateCounts& fates) {
  return std::accumulate(fates.counts.begin(), fates.counts.end(), std::uint64_t{0});
}

class FatesOfAScenario : public testing::TestWithParam<std::pair<const char*, double>> {
 protected:
  const Scenario scenario_ = Shortened(GetParam().first, GetParam().second);
  const std::vector<Plot> plots_ = Simulate(scenario_).plots;
};

TEST_P(FatesOfAScenario, TheCountsAddUpAtAnyMomentAndEachPlotGetsOneFate) {
  TrackerRun run(SceneConfigFor(scenario_));
  for (std::size_t i = 0; i < plots_.size(); ++i) {
    run.tracker.Add(plots_[i]);
    if (i % 97 == 0) {
      ASSERT_EQ(Sum(run.counters().plots_by_fate), i + 1);
    }
  }
  run.tracker.Add(EndOfLog{});

  const std::set<std::uint64_t> shown = run.ConfirmedIds();
  std::set<std::uint64_t> numbers;
  FateCounts listed;
  for (const Assignment& plot : run.assignments) {
    ++listed[plot.fate];
    ASSERT_TRUE(numbers.insert(plot.plot).second) << plot.plot;
    ASSERT_EQ(plot.track_id && shown.contains(*plot.track_id), plot.fate == Fate::kTracked);
    ASSERT_FALSE(plot.reason.empty());
  }
  EXPECT_EQ(numbers.size(), plots_.size());
  EXPECT_EQ(listed, run.counters().plots_by_fate);
}

TEST_P(FatesOfAScenario, ACheckpointChangesNoFate) {
  const SceneConfig config = SceneConfigFor(scenario_);
  TrackerRun resumed(config);
  for (std::size_t i = 0; i < plots_.size(); ++i) {
    if (i % (plots_.size() / 5) == 20)
      resumed.tracker =
          Tracker::Restore(config, resumed.Output(false), resumed.tracker.Checkpoint());
    resumed.tracker.Add(plots_[i]);
  }
  resumed.tracker.Add(EndOfLog{});
  EXPECT_TRUE(resumed.assignments == TrackerRun(config).Play(plots_).assignments);
}

INSTANTIATE_TEST_SUITE_P(Fates, FatesOfAScenario,
                         testing::Values(std::pair("clutter", 60.0), std::pair("ghosts", 200.0),
                                         std::pair("misaligned", 80.0),
                                         std::pair("long-ships", 120.0),
                                         std::pair("point-cloud", 10.0), std::pair("people", 10.0)),
                         [](const auto& test) { return std::to_string(test.index); });

TEST(Fates, ATracksFirstPlotsAreTrackedAndAStrayIsNot) {
  std::vector<Plot> plots = AirlinerPlots(0, 20);
  plots.insert(plots.begin() + 10,
               {PlotOf(9, {40e3, -9e3}), PlotOf(2, Airliner(2)), PlotOf(NAN, {1, 1})});
  TrackerRun run(StaringScene());
  run.Play(plots);
  std::ranges::sort(run.assignments, {}, &Assignment::plot);
  EXPECT_EQ(run.assignments[0],
            (Assignment{0, Fate::kTracked, 1, "fed the track before it was confirmed"}));
  EXPECT_EQ(run.assignments[10].fate, Fate::kUnconfirmed);
  EXPECT_EQ(run.assignments[11].fate, Fate::kLate);
  EXPECT_EQ(run.assignments[12].fate, Fate::kRejected);
  EXPECT_THAT(run.assignments[12].reason, HasSubstr("time_s"));
  EXPECT_EQ(run.Count(Notice::Kind::kTargetWithheld), 0);
}

// What is said of an airliner that `config` keeps off the picture.
std::string SaidOfAHiddenAirliner(const SceneConfig& config, Fate fate) {
  std::vector<Plot> plots = AirlinerPlots(0, 100);
  for (Plot& plot : plots) plot.strength_db = 5;
  TrackerRun run(config);
  EXPECT_EQ(run.Play(plots).counters().plots_by_fate[fate], plots.size());
  EXPECT_EQ(run.Count(Notice::Kind::kTargetWithheld), 1);
  return run.Said(Notice::Kind::kTargetWithheld);
}

TEST(Fates, OneNoticeSaysWhereSomethingSteadyIsAndWhatWouldShowIt) {
  SceneConfig config = StaringScene();
  config.tracker.min_speed_mps = 300;
  EXPECT_THAT(SaidOfAHiddenAirliner(config, Fate::kTooSlow),
              AllOf(HasSubstr("y = 20000"), HasSubstr("a lower min_speed_mps")));

  config = StaringScene();
  config.sensors[0].min_strength_db = 10;
  EXPECT_THAT(SaidOfAHiddenAirliner(config, Fate::kWeak), HasSubstr("a lower min_strength_db"));

  config = StaringScene();
  config.no_start_zones = {{{{-5e4, 0}, {5e4, 0}, {0, 9e4}}}};
  EXPECT_THAT(SaidOfAHiddenAirliner(config, Fate::kNoStartZone), HasSubstr("no_start_zone"));
}

}  // namespace
}  // namespace radartrack::test
