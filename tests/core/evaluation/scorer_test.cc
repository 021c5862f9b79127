#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "radartrack/core/evaluation/identity_scorer.h"
#include "radartrack/core/evaluation/leap_scorer.h"
#include "radartrack/core/evaluation/simulation/random.h"
#include "radartrack/core/evaluation/track_scorer.h"

namespace radartrack {
namespace {

TrackUpdate TrackAt(double time_s, std::uint64_t id, double x_m,
                    TrackStatus status = TrackStatus::kConfirmed) {
  return {.time_s = time_s, .track_id = id, .status = status, .position_m = {x_m, 0, 0}};
}

TruthState TargetAt(double time_s, std::uint64_t id, double x_m) {
  return {time_s, id, {x_m, 0, 0}};
}

TEST(TrackScorer, SplitsGospaIntoItsParts) {
  TrackScorer scorer(100);
  scorer.Add(TrackAt(1, 1, 30));
  scorer.Add(TrackAt(1, 2, 1100));
  scorer.Add(TrackAt(1, 3, 2000, TrackStatus::kTentative));
  scorer.Compare(std::vector{TargetAt(1, 7, 0), TargetAt(1, 8, 1000), TargetAt(1, 9, 2000)});

  const TrackScore score = scorer.Score();
  EXPECT_DOUBLE_EQ(score.gospa_localisation_m, 30);
  EXPECT_DOUBLE_EQ(score.gospa_missed_m, 100);
  EXPECT_DOUBLE_EQ(score.gospa_false_m, 100 / std::sqrt(2));
  EXPECT_DOUBLE_EQ(score.gospa_m, std::sqrt(900 + 3 * 5000));
  EXPECT_EQ(score.targets, 3);
  EXPECT_EQ(score.targets_tracked, 1);
  EXPECT_FALSE(score.inside_ellipse_share);
}

TEST(TrackScorer, NamesTheWorstTargetThatIsNotFleeting) {
  TrackScorer scorer(100);
  scorer.Add(TrackAt(0, 1, 0));
  scorer.Add(TrackAt(8, 2, 1000));
  for (int t = 0; t < 10; ++t) scorer.Compare(std::vector{TargetAt(t, 7, 0), TargetAt(t, 8, 1000)});
  scorer.Compare(std::vector{TargetAt(10, 9, 5000)});

  const TrackScore score = scorer.Score();
  EXPECT_EQ(score.worst_target, 8);
  EXPECT_DOUBLE_EQ(score.worst_missed_share, 0.8);
  EXPECT_EQ(score.targets_hidden, 2);
}

TEST(TrackScorer, MovesTheNewestUpdateOnAndIgnoresLaterOnes) {
  TrackScorer scorer(100);
  TrackUpdate moving = TrackAt(2.5, 1, 0, TrackStatus::kCoasting);
  moving.velocity_mps.x = 8;
  scorer.Add(TrackAt(3.5, 1, 0, TrackStatus::kLost));
  scorer.Add(moving);
  scorer.Compare(std::vector{TargetAt(1, 7, 0), TargetAt(3, 7, 0), TargetAt(4, 7, 0)});

  const TrackScore score = scorer.Score();
  EXPECT_DOUBLE_EQ(score.position_rmse_m, 4);
  EXPECT_DOUBLE_EQ(score.velocity_rmse_mps, 8);
  EXPECT_DOUBLE_EQ(score.missed_per_scan, 2.0 / 3);
  EXPECT_EQ(score.time_to_confirm_s, 2);
}

TEST(TrackScorer, CountsASwitchOnlyOnceAPairHasParted) {
  TrackScorer scorer(100);
  scorer.Add(TrackAt(1, 1, 50));
  scorer.Add(TrackAt(2, 2, 0));
  scorer.Add(TrackAt(3, 1, 150));
  scorer.Compare(std::vector{TargetAt(1, 7, 0), TargetAt(2, 7, 0)});
  EXPECT_EQ(scorer.Score().switches, 0);
  scorer.Compare(std::vector{TargetAt(3, 7, 0)});
  EXPECT_EQ(scorer.Score().switches, 1);
  EXPECT_EQ(scorer.Score().joins, 0);
}

TEST(TrackScorer, CountsAJoinEachTimeThatATrackChangesTarget) {
  TrackScorer scorer(100);
  const auto scan = [&](double time_s, double track_m, double second_target_m) {
    scorer.Add(TrackAt(time_s, 1, track_m));
    scorer.Compare(std::vector{TargetAt(time_s, 7, 0), TargetAt(time_s, 8, second_target_m)});
    return scorer.Score().joins;
  };
  EXPECT_EQ(scan(1, 0, 500), 0);
  EXPECT_EQ(scan(2, 50, 50), 0);  // The other is nearer, but only passes.
  EXPECT_EQ(scan(3, 500, 500), 1);
  EXPECT_EQ(scan(4, 0, 500), 2);
  EXPECT_EQ(scorer.Score().switches, 0);
}

TEST(LeapScorer, CountsConfirmedUpdatesFarFromWhereTheTrackWasHeading) {
  LeapScorer scorer(10);
  TrackUpdate moving = TrackAt(0, 1, 0);
  moving.velocity_mps.x = 100;
  scorer.Add(TrackAt(2, 1, 229));
  scorer.Add(moving);
  scorer.Add(TrackAt(3, 1, 900, TrackStatus::kCoasting));
  scorer.Add(TrackAt(3, 2, 900, TrackStatus::kTentative));
  scorer.Add(TrackAt(3, 3, 900));
  EXPECT_EQ(scorer.Score().leaps, 0);
  scorer.Add(TrackAt(4, 1, 260));
  EXPECT_EQ(scorer.Score().leaps, 1);
  EXPECT_EQ(scorer.Score().ids, 2);
}

TEST(TrackScorer, FindsAnAcceleratingTargetInsideAnHonestEllipse95TimesIn100) {
  TrackScorer scorer(100);
  simulation::Random random(1);
  for (int second = 0; second < 4000; ++second) {
    const double time_s = second - 0.3;
    const double shared_m = random.Normal(2);
    TrackUpdate update = TrackAt(time_s, 1, 20 * time_s * time_s + shared_m);
    update.position_m.y = shared_m + random.Normal(1);
    update.velocity_mps.x = 40 * time_s;
    update.covariance(0, 0) = update.covariance(0, 1) = 4;
    update.covariance(1, 1) = 5;
    scorer.Add(update);
    TruthState target = TargetAt(second, 7, 20.0 * second * second);
    target.velocity_mps.x = 40 * second;
    scorer.Compare({&target, 1});
  }
  EXPECT_NEAR(scorer.Score().inside_ellipse_share.value(), 0.95, 0.012);
}

TEST(IdentityScorer, PairsEachTrackWithOneTarget) {
  const std::vector<std::uint64_t> targets = {7, 7, 7, 7, 8, 8, 9};
  const std::vector<std::uint64_t> tracks = {1, 1, 2, 1, 1, 1};
  IdentityScorer scorer;
  for (std::size_t plot = 0; plot < targets.size(); ++plot) scorer.Label(plot, targets[plot]);
  for (std::size_t plot = 0; plot < tracks.size(); ++plot) {
    scorer.Add({.track_id = tracks[plot], .status = TrackStatus::kConfirmed, .plot = plot});
  }
  scorer.Add({.track_id = 3, .status = TrackStatus::kTentative, .plot = 6});
  scorer.Add({.track_id = 1, .status = TrackStatus::kConfirmed, .plot = 99});

  const IdentityScore score = scorer.Score();
  EXPECT_DOUBLE_EQ(score.idf1, 2.0 * 3 / (7 + 6));
  EXPECT_DOUBLE_EQ(score.plots_tracked, 6.0 / 7);
  EXPECT_EQ(score.targets, 3);
  EXPECT_EQ(score.breaks, 2);
  EXPECT_EQ(score.joins, 1);
}

}  // namespace
}  // namespace radartrack
