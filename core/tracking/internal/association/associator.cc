#include "radartrack/core/tracking/internal/association/associator.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/support/scratch.h"

namespace radartrack {
namespace {

// Two noisy plots of different targets seldom lie this close.
constexpr double kDuplicateSigmas = 0.3;

bool Repeats(const Measurement& plot, const Measurement& other) {
  return plot.codes == other.codes && std::abs(plot.height_m - other.height_m) < 1 &&
         std::abs(plot.range_rate_mps - other.range_rate_mps) < 0.1;
}

}  // namespace

std::span<Match> Associator::Associate(const Slice& slice, const TrackTable& tracks,
                                       std::span<const Sensor> sensors, const Settings& settings) {
  const auto plots = slice.plots;
  Renew(matches_, plots.size());
  matches_.resize(plots.size());
  batches_.resize(sensors.size());
  for (auto& batch : batches_) Renew(batch, plots.size() / sensors.size());
  for (std::uint32_t i = 0; i < plots.size(); ++i) {
    const Sensor& sensor = sensors[plots[i].sensor];
    if (plots[i].plot_count == 0 || (i >= slice.settled && !sensor.rotating())) continue;
    if (IsReport(plots[i], sensor, settings) &&
        (tracks.AllHaveAddresses() || tracks.FirstWithKey(plots[i].codes.address) != kNoSlot))
      continue;
    batches_[plots[i].sensor].push_back(i);
    matches_[i].clutter_density_per_m2 = sensor.clutter.ClutterDensity(plots[i]);
  }

  for (std::uint32_t sensor = 0; sensor < sensors.size(); ++sensor) {
    batch_ = batches_[sensor];
    if (batch_.empty()) continue;
    search_.Index(slice, batch_, sensors[sensor]);
    std::span<GateSearch::Pair> pairs = search_.Pairs(tracks, settings);
    if (!sensors[sensor].scan.scans) {
      const auto named_twice = std::ranges::remove_if(pairs, [&](const GateSearch::Pair& pair) {
        return IsAddress(tracks.key(pair.slot)) &&
               IsReport(plots[pair.plot], sensors[sensor], settings);
      });
      pairs = pairs.first(pairs.size() - named_twice.size());
    }
    Gate(MatchLonePairs(pairs, slice, tracks), slice, tracks, sensors[sensor], settings);
    assignment_.Choose(hypotheses_, matches_);
    FindDuplicates(slice, sensors[sensor], settings);
  }
  return matches_;
}

std::span<const GateSearch::Pair> Associator::MatchLonePairs(std::span<GateSearch::Pair> pairs,
                                                             const Slice& slice,
                                                             const TrackTable& tracks) {
  for (const GateSearch::Pair& pair : pairs) {
    std::uint8_t& nearby_tracks = matches_[pair.plot].nearby_tracks;
    nearby_tracks = std::min(nearby_tracks + 1, 2);
  }
  std::size_t contested = 0;
  for (const GateSearch::Pair& pair : pairs) {
    Match& match = matches_[pair.plot];
    const bool lone = pair.only && match.nearby_tracks == 1;
    // Beyond the slice, where there is no update, a lone pair matters only if its track is due.
    if (lone && pair.plot < slice.settled) {
      match.slot = pair.slot;
      match.provisional = true;
    } else if (!lone || tracks.due_s(pair.slot) <= slice.end_s) {
      pairs[contested++] = pair;
    }
  }
  return pairs.first(contested);
}

[[gnu::flatten]] void Associator::Gate(std::span<const GateSearch::Pair> pairs, const Slice& slice,
                                       const TrackTable& tracks, const Sensor& sensor,
                                       const Settings& settings) {
  Renew(hypotheses_, pairs.size());
  for (std::size_t first = 0, end = 0; first < pairs.size(); first = end) {
    for (; end < pairs.size() && !filters_.full(); ++end) {
      const Track& track = tracks[pairs[end].slot];
      filters_.Add(track.horizontal, track.ObservationOf(slice.plots[pairs[end].plot], settings),
                   track.Model(settings));
    }
    const auto statistics = filters_.Compare();
    for (std::size_t i = first; i < end; ++i) {
      if (const std::size_t ahead = i + FilterBatch::kFetchAhead; ahead < pairs.size()) {
        Prefetch(tracks[pairs[ahead].slot]);
        Prefetch(slice.plots[pairs[ahead].plot]);
        tracks.FetchExtras(pairs[i + FilterBatch::kCapacity].slot);
      }
      const GateSearch::Pair& pair = pairs[i];
      const Track& track = tracks[pair.slot];
      Match& match = matches_[pair.plot];
      if (pair.crowded && track.status != TrackStatus::kLost) match.crowded = true;
      if (const auto fit = track.Gate(slice.plots[pair.plot], statistics[i - first], settings)) {
        Score(hypotheses_.emplace_back(Hypothesis{pair.slot, pair.plot, *fit}), track,
              match.clutter_density_per_m2, sensor);
      }
    }
  }
}

void Associator::FindDuplicates(const Slice& slice, const Sensor& sensor,
                                const Settings& settings) {
  for (const std::uint32_t index : batch_) {
    Match& match = matches_[index];
    if (match.slot != kNoSlot || index >= slice.settled) continue;
    const Measurement& plot = slice.plots[index];
    const auto neighbours = search_.Near(
        plot,
        kDuplicateSigmas * std::sqrt(std::min(plot.along_variance_m2, plot.across_variance_m2)));
    match.crowded |= neighbours.size() == GateSearch::kMaxNeighbours;
    const auto any_goes_first = [&](std::span<const std::uint32_t> places, auto alike) {
      return std::ranges::any_of(places, [&](std::uint32_t place) {
        const std::uint32_t other = batch_[place];
        return other != index && (other < index || matches_[other].slot != kNoSlot) &&
               alike(plot, slice.plots[other]);
      });
    };
    match.duplicate = any_goes_first(neighbours, Repeats);
    if (match.duplicate || sensor.scan.scans || KeyOf(plot.codes) == Codes::kNone) continue;
    // Without a scan, one target may report twice in a slice.
    match.duplicate = any_goes_first(
        search_.Near(plot, settings.Of(sensor.kind()).max_speed_mps * sensor.period_s()),
        [](const Measurement& one, const Measurement& other) {
          return KeyOf(one.codes) == KeyOf(other.codes);
        });
  }
}

}  // namespace radartrack
