#include "radartrack/core/tracking/internal/life_cycle/duplicate_tracks.h"

#include <algorithm>
#include <cmath>

namespace radartrack {
namespace {

// All are tuned.
constexpr double kMinContinuationOdds = 0.1;
constexpr double kSuddenShare = 0.5;
constexpr double kDuplicateDistanceSquared = 6;
constexpr double kSharedPlotsToMerge = 2.5;
constexpr double kWorstTimingS = 1.5;

// `track`'s filter at the time of `other`'s.
HorizontalFilter Alongside(const Track& track, const Track& other, const Settings& settings) {
  HorizontalFilter filter = track.horizontal;
  filter.PredictTo(other.horizontal.time_s, settings);
  return filter;
}

}  // namespace

bool Continues(const Track& young, const Track& old, double position_odds,
               const Settings& settings) {
  if (old.horizontal.time_s > young.born_s) return false;
  const HorizontalFilter expected = Alongside(old, young, settings);
  const double gap_s = young.horizontal.time_s - old.horizontal.time_s;
  const Covariance2 spread =
      Widened(expected.vv + young.horizontal.vv,
              Square(kSuddenShare * old.horizontal.manoeuvre.sudden_mps2(settings) *
                     std::min(gap_s, settings.motion.manoeuvre_time_s)) +
                  1e-6);
  const double distance_squared =
      spread.MahalanobisSquared(young.horizontal.velocity - expected.velocity);
  // Student's t, against a velocity anywhere below the top speed.
  const double peak =
      std::max(1.0, Square(settings.motion.max_speed_mps) / (2 * std::sqrt(spread.Determinant())));
  return position_odds * peak / Square(Square(1 + distance_squared / 6)) >= kMinContinuationOdds;
}

bool ContinuesByAddress(const Track& young, const Track& old, const Measurement& plot,
                        const Settings& settings) {
  // A sensor that sees both has two targets with one address.
  const bool lost_it = std::ranges::any_of(old.looks.all(), [&](const Look& look) {
    return look.open() && look.sensor == plot.sensor && look.misses > 0;
  });
  const double gone_s = plot.time_s - old.horizontal.time_s;
  if (!old.established() || gone_s < 0) return false;
  // But reports that are no look at the sky can miss the gate by their timing alone.
  const double moved_m = Length(young.horizontal.position - old.horizontal.position);
  const double speed_mps =
      std::max(Length(young.horizontal.velocity), Length(old.horizontal.velocity));
  if (plot.source == PlotSource::kAdsB && moved_m <= (gone_s + kWorstTimingS) * speed_mps)
    return true;
  if (!lost_it && old.status != TrackStatus::kLost) return false;
  const double noise_m = std::sqrt(plot.Noise().Trace());
  return moved_m <= settings.motion.max_speed_mps * gone_s + settings.motion.shape.length_m +
                        *settings.options.gate_sigmas * noise_m;
}

bool CountSharedPlot(Track& loser, const Track& winner, const Settings& settings) {
  if (std::min(loser.hits, winner.hits) >= kProvenHits) return false;
  if (loser.identity.LikelihoodRatio(winner.identity.codes()) < 1) return false;
  const HorizontalFilter a = Alongside(loser, winner, settings);
  const HorizontalFilter& b = winner.horizontal;
  const double distance_squared =
      (a.pp + b.pp).MahalanobisSquared(a.position - b.position) +
      Widened(a.vv + b.vv, 1e-6).MahalanobisSquared(a.velocity - b.velocity);
  if (distance_squared <= kDuplicateDistanceSquared) ++loser.shared_plots;
  return loser.shared_plots + winner.shared_plots >= kSharedPlotsToMerge;
}

}  // namespace radartrack
