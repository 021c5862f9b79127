#include "radartrack/core/tracking/internal/updater.h"

#include <optional>

#include "radartrack/core/tracking/internal/life_cycle.h"

namespace radartrack {
namespace {

// A plot that a track explains less surely than this starts a track of its own too.
constexpr double kExplained = 0.2;

// LifeCycle::Hit, for a track that has moved since the plot was gated.
double GateAgainAndHit(const Track& track, const Measurement& plot, Match match,
                       LifeCycle& life_cycle, const Settings& settings) {
  const Sighting<double> sighting = track.Sight(plot, settings);
  const std::optional<Fit> fit =
      track.Gate(plot, ClosenessOf(track.horizontal, sighting, settings), settings);
  if (!fit) return 0;
  match.fit = *fit;
  return life_cycle.Hit(plot, match, Corrected(track.horizontal, sighting, settings));
}

}  // namespace

void Updater::UpdateAndStart(const Slice& slice, std::span<const Match> matches,
                             PictureState& picture, SceneState& scene) {
  TrackTable& tracks = picture.tracks;
  LifeCycle life_cycle(picture, scene);
  const std::uint64_t first_new_id = scene.next_track_id;

  // The probability that the plot is the matched track's.
  const auto hit = [&](const Measurement& plot, const Match& match,
                       const Correction<double>& correction) {
    const Track& track = tracks[match.slot];
    if (!track.alive() || track.id >= first_new_id) return 0.0;  // It was merged away.
    const bool moved = picture.sensors.size() > 1 && track.horizontal.time_s >= slice.begin_s;
    return moved ? GateAgainAndHit(track, plot, match, life_cycle, scene.settings)
                 : life_cycle.Hit(plot, match, correction);
  };

  for (std::size_t first = 0, end = 0; first < slice.settled; first = end) {
    for (; end < slice.settled && !filters_.full(); ++end) {
      if (matches[end].slot == kNoSlot) continue;
      const Track& track = tracks[matches[end].slot];
      filters_.Add(track.horizontal, track.Sight(slice.plots[end], scene.settings));
    }
    auto correction = filters_.Correct(scene.settings).begin();
    for (std::size_t i = first; i < end; ++i) {
      if (const std::size_t ahead = i + FilterBatch::kFetchAhead; ahead < slice.settled) {
        if (matches[ahead].slot != kNoSlot) tracks.Fetch(matches[ahead].slot);
        Prefetch(slice.plots[ahead]);
      }
      const Measurement& plot = slice.plots[i];
      const Match& match = matches[i];
      const double explained = match.slot == kNoSlot ? 0 : hit(plot, match, *correction++);
      if (match.crowded) ++scene.counters.plots_degraded;
      if (explained == 1 || match.duplicate) continue;
      if (explained < kExplained) life_cycle.Start(plot, match, 1 - explained);
      picture.sensors[plot.sensor].clutter.AddStray(plot, 1 - explained);
    }
  }
}

}  // namespace radartrack
