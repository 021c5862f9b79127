#include "radartrack/core/tracking/internal/evidence/same_target.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/evidence/log_odds.h"

namespace radartrack {
namespace {

// All are tuned.
//
// A lost target is this much likelier to return than its probability of existence says.
constexpr double kReturnPrior = 10;
// Each turn taken is worth one in log odds. Two tracks with long lives need more than young ones.
constexpr double kTurnsToMerge = 2.5;
constexpr double kHitsWorthATurn = 12;
// The log odds that a new track at the very place of a target at rest is that target. They fall to
// zero at so many of its widths.
constexpr double kRisingPrior = 6;
constexpr double kRisingWidths = 1.4;
constexpr double kDoublePrior = 6;
constexpr double kAgainstADoubleAHit = 0.75;

// `track`'s filter at the time of `other`'s.
HorizontalFilter Alongside(const Track& track, const Track& other, const TrackModel& model) {
  HorizontalFilter filter = track.horizontal;
  filter.PredictTo(other.horizontal.time_s, model);
  return filter;
}

}  // namespace

double ContinuationLogOdds(const Track& young, const Track& old, double position_odds,
                           const TrackModel& model) {
  if (old.seen_s() > young.born_s) return kImpossible;
  const HorizontalFilter expected = Alongside(old, young, model);
  const double gap_s = young.horizontal.time_s - old.horizontal.time_s;
  const Covariance2 spread =
      Widened(expected.vv + young.horizontal.vv,
              Square(old.horizontal.manoeuvre.sudden_mps2(model) / 2 *
                     std::min(gap_s, model.manoeuvre_time_s)) +
                  (old.kind == Motion::kPeople ? Square(2 * model.shape.limb_speed_mps) : 1e-6));
  // The velocity is set against one anywhere below the top speed.
  const double peak =
      std::max(1.0, Square(model.max_speed_mps) / (2 * std::sqrt(spread.Determinant())));
  return std::log(kReturnPrior * position_odds * peak) -
         Misfit(spread.MahalanobisSquared(young.horizontal.velocity - expected.velocity));
}

double SwerveLogOdds(const Track& young, const Track& old, double position_odds,
                     const Settings& settings) {
  if (old.seen_s() > young.born_s) return kImpossible;
  const HorizontalFilter& filter = young.horizontal;
  const HorizontalFilter expected = Alongside(old, young, old.Model(settings));
  // A target that has swerved off its course is still moving away from it. Its velocity has changed
  // by one to two times the offset over the gap, as the swerve was sudden or steady.
  const double per_s = 1 / (filter.time_s - old.horizontal.time_s);
  const Vector2 drift_mps = per_s * (filter.position - expected.position);
  const Covariance2 spread =
      Widened(expected.vv + filter.vv + Square(per_s) * filter.pp, Square(Length(drift_mps) / 2));
  // The velocity is set against that of a new target, which is anywhere below its top speed.
  const double peak =
      Square(young.Model(settings).max_speed_mps) / (2 * std::sqrt(spread.Determinant()));
  return std::log(kReturnPrior * position_odds * peak) -
         Misfit(spread.MahalanobisSquared(filter.velocity - expected.velocity - 1.5 * drift_mps));
}

double RisingLogOdds(const Track& young, const Track& old, const TargetClass& usual) {
  if (!old.RestsSince(young) || young.echo() == nullptr) return kImpossible;
  const double off_m = Length(young.echo()->rest.first_m - old.horizontal.position);
  // An arm that swings is faster than someone who gets up.
  return kRisingPrior * (1 - Square(off_m / (kRisingWidths * usual.shape.width_m))) -
         Square(Length(young.horizontal.velocity) / usual.typical_speed_mps);
}

double NamesakeLogOdds(const Track& young, const Track& old, const Measurement& plot,
                       const Settings& settings) {
  const double gone_s = plot.time_s - old.horizontal.time_s;
  if (gone_s < 0) return kImpossible;
  const bool missed = old.status == TrackStatus::kLost ||
                      std::ranges::any_of(old.looks.all(), [&](const Look& look) {
                        return look.open() && look.sensor == plot.sensor && look.misses > 0;
                      });
  // If the sensor sees both, there are two. A target that was missed may be anywhere within its top
  // speed.
  if (!missed) return kImpossible;
  const double reach_m = old.Model(settings).max_speed_mps * gone_s +
                         old.Model(settings).shape.length_m +
                         *settings.options.gate_sigmas * std::sqrt(plot.Noise().Trace());
  const double share = Length(young.horizontal.position - old.horizontal.position) / reach_m;
  return std::log(old.identity.LikelihoodRatio(plot.codes)) * (1 - Square(Square(share)));
}

bool Interchangeable(const Track& loser, const Track& winner, const Settings& settings) {
  const HorizontalFilter a = Alongside(loser, winner, loser.Model(settings));
  const HorizontalFilter& b = winner.horizontal;
  return (a.pp + b.pp).MahalanobisSquared(a.position - b.position) +
             Widened(a.vv + b.vv, 1e-6).MahalanobisSquared(a.velocity - b.velocity) +
             2 * Unlikeness(loser, winner, settings) <=
         Square(kUnusualSigmas);
}

double TakingTurnsLogOdds(const Track& a, const Track& b, double turns) {
  return turns - kTurnsToMerge -
         std::min(kTurnsToMerge, std::min(a.hits, b.hits) / kHitsWorthATurn);
}

double DoubleLogOdds(const ParallelPair& pair, const BiasEstimator& allowed, std::uint32_t hits) {
  // One address on both tracks also allows for a clock that is far off.
  return kDoublePrior - kAgainstADoubleAHit * hits +
         (pair.same_identity ? std::log(kReturnPrior)
                             : -Misfit(allowed.DistanceSquared(pair.disagreement) / 2));
}

}  // namespace radartrack
