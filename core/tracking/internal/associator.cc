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

// Zero, or within what a float can hold.
float OddsIfEligible(const Track& track, double ratio, double odds) {
  return Eligible(track, ratio, odds) ? Min(Max(odds, 1e-30), 1e30) : 0;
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
    search_.Index(slice, batch_, sensors[sensor]);
    Gate(slice, tracks, sensors[sensor], settings);
    matcher_.Choose(pairings_, matches_);
    FindDuplicates(slice);
  }
  return matches_;
}

// Inlined whole, this and LifeCycle::Hit are a tenth faster.
[[gnu::flatten]] void Associator::Gate(const Slice& slice, const TrackTable& tracks,
                                       const Sensor& sensor, const Settings& settings) {
  const double detection_probability = sensor.detection_probability();
  const double ending = EndingProbability(sensor, settings);
  const auto fetch = [&](const GateSearch::Pair& pair) {
    tracks.FetchForGate(pair.slot);
    Prefetch(slice.plots[pair.plot]);
    Prefetch(matches_[pair.plot]);
  };
  const auto judge = [&](const GateSearch::Pair& pair, const Closeness<double>& closeness) {
    const Track& track = tracks[pair.slot];
    const Measurement& plot = slice.plots[pair.plot];
    Match& match = matches_[pair.plot];
    if (pair.crowded && track.status != TrackStatus::kLost) match.crowded = true;
    if (tracks.reach(pair.slot).Closed(plot.sensor, plot.time_s)) return;
    const std::optional<Fit> fit = track.Gate(plot, closeness, settings);
    if (!fit) return;
    const Existence existence = track.existence.Aged(ending);
    const double ratio = fit->likelihood_per_m2 / match.stray_density_per_m2;
    const float odds = OddsIfEligible(track, ratio, existence.Odds(detection_probability, ratio));
    const float claim_per_m2 =
        track.established() ? existence.probability() * fit->likelihood_per_m2 : 0;
    pairings_.push_back({pair.slot, pair.plot, *fit, odds, claim_per_m2});
  };

  const auto pairs = search_.Pairs(tracks, settings);
  Renew(pairings_, batch_.size());
  for (std::size_t first = 0, end = 0; first < pairs.size(); first = end) {
    for (; end < pairs.size() && !filters_.full(); ++end) {
      const Track& track = tracks[pairs[end].slot];
      filters_.Add(track.horizontal, track.Sight(slice.plots[pairs[end].plot], settings));
    }
    const auto closeness = filters_.Compare(settings);
    for (std::size_t i = first; i < end; ++i) {
      if (i + FilterBatch::kFetchAhead < pairs.size()) fetch(pairs[i + FilterBatch::kFetchAhead]);
      judge(pairs[i], closeness[i - first]);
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
