#include "radartrack/core/tracking/internal/associator.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "radartrack/core/tracking/internal/scratch.h"

namespace radartrack {
namespace {

// A new track in clutter is so doubtful that its odds never favour it. It is judged on the ratio of
// likelihoods alone.
constexpr double kMinTentativeRatio = 0.5;
constexpr double kMinOdds = 0.5;
// A lost track's gate is wide. Where strays are common it returns only through a new track.
constexpr double kMinReturnOdds = 8;
constexpr std::size_t kMaxCandidatesPerTrack = 16;
constexpr double kDuplicateSigmas = 0.3;

bool Eligible(const Track& track, double ratio, double odds) {
  switch (track.status) {
    case TrackStatus::kTentative:
      return ratio >= kMinTentativeRatio;
    case TrackStatus::kLost:
      return odds >= kMinReturnOdds;
    default:
      return odds >= kMinOdds;
  }
}

bool Repeats(const Measurement& plot, const Measurement& other) {
  return plot.codes == other.codes && std::abs(plot.height_m - other.height_m) < 1 &&
         std::abs(plot.range_rate_mps - other.range_rate_mps) < 0.1;
}

}  // namespace

std::span<const Match> Associator::Associate(const Slice& slice, const TrackTable& tracks,
                                             std::span<const Sensor> sensors,
                                             const Settings& settings) {
  const auto plots = slice.plots;
  Renew(matches_, plots.size());
  matches_.resize(plots.size());
  Renew(fits_, plots.size());
  Renew(by_sensor_, plots.size());
  for (std::uint32_t i = 0; i < plots.size(); ++i) {
    const Sensor& sensor = sensors[plots[i].sensor];
    if (i >= slice.settled && !sensor.rotating()) continue;
    by_sensor_.push_back(i);
    matches_[i].stray_density_per_m2 = sensor.clutter.StrayDensity(plots[i]);
  }
  if (sensors.size() > 1) {
    std::ranges::sort(by_sensor_, {},
                      [&](std::uint32_t i) { return std::pair(plots[i].sensor, i); });
  }

  for (auto begin = by_sensor_.begin(); begin != by_sensor_.end();) {
    const std::uint32_t sensor = plots[*begin].sensor;
    const auto end = std::partition_point(
        begin, by_sensor_.end(), [&](std::uint32_t i) { return plots[i].sensor == sensor; });
    batch_ = {begin, end};
    begin = end;
    const auto first_fit = static_cast<std::uint32_t>(fits_.size());
    search_.Index(slice, batch_, sensors[sensor]);
    Gate(slice, tracks, sensors[sensor], settings);
    Assign(first_fit);
    FindDuplicates(slice);
  }
  return matches_;
}

// Inlined whole, this and the update are a tenth faster.
[[gnu::flatten]] void Associator::Gate(const Slice& slice, const TrackTable& tracks,
                                       const Sensor& sensor, const Settings& settings) {
  Renew(rows_, batch_.size());
  Renew(candidates_, batch_.size());
  Renew(claims_, batch_.size());
  const double detection_probability = sensor.detection_probability();
  const double ending = EndingProbability(sensor, settings);
  const auto pairs = search_.Pairs(tracks, settings);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (i + kFetchAhead < pairs.size()) {
      const GateSearch::Pair& ahead = pairs[i + kFetchAhead];
      Prefetch(tracks[ahead.slot]);
      Prefetch(slice.plots[ahead.plot]);
      Prefetch(matches_[ahead.plot]);
    }
    const GateSearch::Pair& pair = pairs[i];
    const Track& track = tracks[pair.slot];
    const Measurement& plot = slice.plots[pair.plot];
    Match& match = matches_[pair.plot];
    if (pair.crowded && track.status != TrackStatus::kLost) match.crowded = true;
    if (tracks.reach(pair.slot).Closed(plot.sensor, plot.time_s)) continue;
    const std::optional<Fit> fit = track.Gate(plot, settings);
    if (!fit) continue;

    if (rows_.empty() || rows_.back() != pair.slot) rows_.push_back(pair.slot);
    const auto row = static_cast<std::uint32_t>(rows_.size() - 1);
    const Existence existence = track.existence.Aged(ending);
    if (track.established()) {
      claims_.push_back(
          {row, pair.plot, static_cast<float>(existence.probability() * fit->likelihood_per_m2)});
    }
    const double ratio = fit->likelihood_per_m2 / match.stray_density_per_m2;
    const double odds = existence.Odds(detection_probability, ratio);
    if (Eligible(track, ratio, odds)) Offer({row, pair.plot, odds}, *fit);
  }
  // The logarithm of how much likelier the scan is with the pair than without it.
  for (Candidate& candidate : candidates_) candidate.gain = std::log(1 + candidate.gain) + 1e-9;
}

void Associator::Offer(const Candidate& candidate, const Fit& fit) {
  if (candidates_.size() < kMaxCandidatesPerTrack ||
      (candidates_.end() - kMaxCandidatesPerTrack)->row != candidate.row) {
    candidates_.push_back(candidate);
    fits_.push_back(fit);
    return;
  }
  const auto worst = std::ranges::min_element(candidates_.end() - kMaxCandidatesPerTrack,
                                              candidates_.end(), {}, &Candidate::gain);
  if (worst->gain >= candidate.gain) return;
  *worst = candidate;
  *(fits_.end() - (candidates_.end() - worst)) = fit;
}

void Associator::Assign(std::uint32_t first_fit) {
  const auto chosen = solver_.Solve(rows_.size(), matches_.size(), candidates_);
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    if (chosen[row] == AssignmentSolver::kUnassigned) continue;
    Match& match = matches_[candidates_[chosen[row]].column];
    match.slot = rows_[row];
    match.pairing = first_fit + chosen[row];
  }
  for (const Claim& claim : claims_) {
    Match& match = matches_[claim.plot];
    if (chosen[claim.row] == AssignmentSolver::kUnassigned &&
        claim.likelihood_per_m2 > match.rival_likelihood_per_m2) {
      match.rival = rows_[claim.row];
      match.rival_likelihood_per_m2 = claim.likelihood_per_m2;
    }
  }
}

void Associator::FindDuplicates(const Slice& slice) {
  for (const std::uint32_t index : batch_) {
    Match& match = matches_[index];
    if (match.slot != kNoSlot || index >= slice.settled) continue;
    const Measurement& plot = slice.plots[index];
    const auto neighbours = search_.Near(
        plot.position_m,
        kDuplicateSigmas * std::sqrt(std::min(plot.along_variance_m2, plot.across_variance_m2)));
    match.crowded |= neighbours.size() == GateSearch::kMaxNeighbours;
    match.duplicate = std::ranges::any_of(neighbours, [&](std::uint32_t place) {
      const std::uint32_t other = batch_[place];
      return (other < index || matches_[other].slot != kNoSlot) &&
             Repeats(plot, slice.plots[other]);
    });
  }
}

}  // namespace radartrack
