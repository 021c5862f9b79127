#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

void ExpectIndexGains(const AxisHealth& axis, Gains gains_for(double)) {
  const Gains expected = gains_for(axis.tracking_index);
  EXPECT_GT(axis.tracking_index, 0);
  EXPECT_NEAR(axis.gains.alpha, expected.alpha, 1e-6);
  EXPECT_NEAR(axis.gains.beta, expected.beta, 1e-6);
  EXPECT_NEAR(axis.gains.gamma, expected.gamma, 1e-6);
}

TEST(Filtering, InSteadyStateTheGainsAreTheTrackingIndexGains) {
  for (const Motion motion : {Motion::kAir, Motion::kAgile, Motion::kSea, Motion::kGround,
                              Motion::kRoad, Motion::kDrone}) {
    SCOPED_TRACE(kMotionNames.at(static_cast<std::size_t>(motion)));
    SceneConfig config = StaringScene();
    config.tracker.motion = motion;
    config.sensors[0].sigma_range_m.reset();
    config.sensors[0].sigma_azimuth_deg.reset();
    const double period_s = motion == Motion::kAir ? 4 : motion >= Motion::kRoad ? 0.1 : 1;
    config.sensors[0].scan_period_s = period_s;
    TrackerRun run(config);
    for (int scan = 0; scan < 1500; ++scan) run.tracker.Add(PlotOf(scan * period_s, {0, 300}));

    const TrackHealth& health = run.Last(1).health;
    ExpectIndexGains(health.along, AlphaBetaGammaGains);
    ExpectIndexGains(health.across, AlphaBetaGammaGains);
  }
}

TEST(Filtering, EachAxisAndIntervalHasItsOwnIndex) {
  SceneConfig config = StaringScene();
  config.tracker.adaptive = false;
  config.tracker.manoeuvre_noise_mps2 = 2;
  TrackerRun run(config);
  std::vector<Plot> plots;
  for (const double t : {0.0, 1.0, 2.0, 3.0, 3.5}) plots.push_back(PlotOf(t, {0, 100e3}));
  run.Play(plots);

  const TrackHealth& health = run.Last(1).health;
  EXPECT_NEAR(health.along.tracking_index, 2 * 0.25 / 20, 1e-6);
  EXPECT_NEAR(health.across.tracking_index, 2 * 0.25 / 104.72, 1e-6);
}

TEST(Filtering, AFixedIndexSetsTheGainsOfEveryOrder) {
  for (const auto& [filter, gains_for] :
       {std::pair{FilterKind::kAlphaBetaGamma, &AlphaBetaGammaGains},
        std::pair{FilterKind::kAlphaBeta, &AlphaBetaGains},
        std::pair{FilterKind::kAlpha, &AlphaGains}}) {
    SceneConfig config = StaringScene();
    config.tracker.filter = filter;
    config.tracker.tracking_index = 0.5;
    TrackerRun run(config);
    for (int t = 0; t < 100; ++t) run.tracker.Add(PlotOf(t, {0, 100e3}));

    const TrackHealth& health = run.Last(1).health;
    EXPECT_EQ(health.across.tracking_index, 0.5);
    ExpectIndexGains(health.along, gains_for);
    ExpectIndexGains(health.across, gains_for);
  }
}

TEST(Filtering, TheKalmanFiltersGainsConvergeToTheIndexGains) {
  SceneConfig config = StaringScene();
  config.tracker.filter = FilterKind::kKalman;
  config.tracker.adaptive = false;
  config.tracker.manoeuvre_noise_mps2 = 2;
  TrackerRun run(config);
  for (int t = 0; t < 200; ++t) run.tracker.Add(PlotOf(t, {60e3, 80e3}));

  ExpectIndexGains(run.Last(1).health.along, AlphaBetaGammaGains);
  ExpectIndexGains(run.Last(1).health.across, AlphaBetaGammaGains);
}

TEST(Filtering, EveryKindOfFilterHoldsAnAirliner) {
  for (const FilterKind filter : {FilterKind::kAlphaBetaGamma, FilterKind::kAlphaBeta,
                                  FilterKind::kAlpha, FilterKind::kKalman}) {
    SceneConfig config = StaringScene();
    config.tracker.filter = filter;
    TrackerRun run(config);
    run.Play(AirlinerPlots(0, 60));
    ASSERT_THAT(run.ConfirmedIds(), testing::ElementsAre(1));
    EXPECT_NEAR(run.Last(1).position_m.x, Airliner(59).x, 20);
  }
}

TEST(Filtering, TheSecondPlotGivesAUsableVelocity) {
  TrackerRun run(StaringScene(), /*tentative=*/true);
  run.Play(AirlinerPlots(0, 2));
  EXPECT_NEAR(run.Last(1).velocity_mps.x, 200, 15);
  EXPECT_NEAR(run.Last(1).velocity_mps.y, 0, 15);
}

TEST(Filtering, TwoPlotsOfOneInstantAreAveragedByTheirVariances) {
  SceneConfig config = StaringScene();
  config.sensors.push_back(config.sensors[0]);
  config.sensors[1].id = "other";
  std::vector<Plot> plots = AirlinerPlots(0, 10);
  plots.push_back(PlotOf(9, Airliner(9), "other"));
  TrackerRun run(config);
  run.Play(plots);

  const TrackUpdate& before = run.updates[run.updates.size() - 2];
  const TrackUpdate& after = run.updates.back();
  const Vector2 axis = Direction(after.health.line_of_sight_deg);
  const double variance_m2 =
      Covariance2{before.covariance(0, 0), before.covariance(0, 1), before.covariance(1, 1)}.Along(
          axis);
  EXPECT_EQ(after.plot, 10);
  EXPECT_EQ(after.health.along.tracking_index, 0);
  EXPECT_NEAR(after.health.along.gains.alpha, variance_m2 / (variance_m2 + 400), 1e-3);
  EXPECT_NEAR(after.velocity_mps.x, 200, 3);
}

TEST(Filtering, TheIndexRisesInATurnAndFallsAfterIt) {
  TrackerRun run(StaringScene());
  Vector2 position_m{0, 20e3};
  double course_deg = 90;
  for (int t = 0; t < 260; ++t) {
    run.tracker.Add(PlotOf(t, position_m));
    if (t >= 100 && t < 130) course_deg += 3;
    position_m = position_m + 150 * Direction(course_deg);
  }
  ASSERT_THAT(run.ConfirmedIds(), testing::ElementsAre(1));
  const auto index_at = [&](double time_s) {
    return std::ranges::find(run.updates, time_s, &TrackUpdate::time_s)
        ->health.along.tracking_index;
  };
  EXPECT_GT(index_at(110), 10 * index_at(99));
  EXPECT_LT(index_at(250), 2 * index_at(99));
}

TEST(Filtering, APlotsOwnNoiseReplacesTheSensors) {
  std::vector<Plot> plots = AirlinerPlots(0, 20);
  std::get<PolarPosition>(plots.back().position).sigma_range_m = 2000;
  TrackerRun run(StaringScene());
  run.Play(plots);
  EXPECT_EQ(run.Last(1).plot, 19);
  EXPECT_NEAR(run.Last(1).health.along.innovation_sigma_m, 2000, 1);
}

TEST(Filtering, AMooredShipStaysOneTrackAtRest) {
  SceneConfig config = StaringScene();
  config.tracker.motion = Motion::kSea;
  config.sensors[0].scan_period_s = 2.5;
  config.sensors[0].sigma_position_m = 10;
  TrackerRun run(config);
  std::mt19937 random(1);
  std::normal_distribution<double> noise_m(0, 10);
  for (int scan = 0; scan < 1000; ++scan) {
    if (random() % 7 == 0) continue;
    run.tracker.Add(
        Plot{scan * 2.5, "", CartesianPosition{noise_m(random), 2e3 + noise_m(random)}});
  }
  ASSERT_EQ(run.ConfirmedIds().size(), 1);
  double sum_mps = 0;
  for (const TrackUpdate& update : run.updates) sum_mps += Length(Horizontal(update.velocity_mps));
  EXPECT_LT(sum_mps / run.updates.size(), 0.35);
}

TEST(Filtering, EveryClassTracksItsTrafficWithAnHonestEllipse) {
  for (const ReadyScenario& ready : ReadyScenarios()) {
    SCOPED_TRACE(ready.name);
    const Scenario scenario = NamedScenario(ready.name, 77);
    const TrackScore score = ScoreOn(scenario, SceneConfigFor(scenario));
    EXPECT_LT(score.missed_per_scan + score.false_per_scan, 0.12 * score.targets_per_scan);
    EXPECT_THAT(*score.inside_ellipse_share, testing::AllOf(testing::Ge(0.9), testing::Le(0.99)));
  }
}

}  // namespace
}  // namespace radartrack::test
