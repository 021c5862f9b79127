#include "radartrack/core/tracking/internal/life_cycle/updater.h"

#include <optional>

#include "radartrack/core/tracking/internal/association/hypothesis.h"
#include "radartrack/core/tracking/internal/life_cycle/life_cycle.h"
#include "radartrack/core/tracking/internal/support/scratch.h"

namespace radartrack {
namespace {

// A plot that a track explains less surely than this starts a track of its own too. Tuned.
constexpr double kExplained = 0.2;

// Gates a match that is provisional, or whose track has moved. Returns whether it stands. A
// provisional match that falls leaves what assignment would have: no track, and perhaps a
// runner-up.
bool GateLate(Match& match, const Track& track, const Measurement& plot,
              const GateStatistics<double>& statistics, const Sensor& sensor,
              const Settings& settings) {
  const std::optional<Fit> fit = track.Gate(plot, statistics, settings);
  if (fit) match.fit = *fit;
  if (!match.provisional) return fit.has_value();

  Hypothesis hypothesis{.slot = match.slot, .fit = match.fit};
  if (fit) Score(hypothesis, track, match.clutter_density_per_m2, sensor);
  if (hypothesis.odds > 0) return true;
  match.slot = kNoSlot;
  hypothesis.OfferAsRunnerUp(match);
  return false;
}

// Starts to fetch what the coming updates will read. Each part is found through the one before.
[[gnu::always_inline]] inline void FetchAhead(std::span<const Measurement> plots,
                                              std::span<const Slot> slots, const TrackTable& tracks,
                                              bool with_extras) {
  constexpr std::size_t kNextBatch = FilterBatch::kCapacity;
  constexpr std::size_t kSooner = (FilterBatch::kFetchAhead + kNextBatch) / 2;
  if (const Slot slot = slots[FilterBatch::kFetchAhead]; slot != kNoSlot) tracks.Fetch(slot);
  Prefetch(plots[FilterBatch::kFetchAhead]);
  if (const Slot slot = slots[kFetchAhead];
      slot != kNoSlot && DueForClassReview(tracks[slot].hits + 1))
    Prefetch(tracks.candidacy(slot));
  if (!with_extras) return;
  if (plots[kNextBatch].particulars != nullptr) Prefetch(*plots[kNextBatch].particulars);
  if (slots[kSooner] != kNoSlot) tracks.FetchExtras(slots[kSooner]);
  if (slots[kNextBatch] != kNoSlot) tracks.FetchRecords(slots[kNextBatch]);
  if (slots[kFetchAhead] != kNoSlot) tracks.FetchPositions(slots[kFetchAhead]);
}

}  // namespace

// Inlined whole. What is rare or large in it is marked noinline.
[[gnu::flatten]] void Updater::UpdateAndStart(const GroupedSlice& slice, std::span<Match> matches,
                                              Network& network, Rivals& rivals,
                                              SceneContext& scene) {
  TrackTable& tracks = network.tracks;
  const Settings& settings = scene.settings;
  LifeCycle life_cycle(network, scene);
  Ledger ledger(network, scene);
  for (const Measurement* plot : slice.stationary)
    ledger.SetAside(*plot, nullptr, Fate::kStationary);
  for (const Group& group : slice.remainders) ledger.Credit(group.owner, *group.members[0], &group);
  const std::uint64_t first_new_id = scene.next_track_id;
  const bool watched = Lookout::IsNeededBy(scene.config);

  // A report has no match yet, since its address leads it to its track.
  Renew(expected_, slice.settled);
  for (std::size_t i = 0; i < slice.settled; ++i) {
    const bool by_address =
        matches[i].slot == kNoSlot && slice.plots[i].codes.address != Codes::kNone;
    expected_.push_back(by_address ? tracks.FirstWithKey(slice.plots[i].codes.address)
                                   : matches[i].slot);
  }

  // The probability that the plot is the matched track's.
  const auto hit = [&](const Measurement& plot, Match& match, Correction<double>& correction) {
    const Track& track = tracks[match.slot];
    if (!track.alive() || track.id >= first_new_id) return 0.0;  // It was merged away.
    const bool moved = (network.sensors.size() > 1 || !network.sensors[0].scan.scans) &&
                       track.horizontal.time_s >= slice.begin_s;
    if (moved)
      correction =
          Corrected(track.horizontal, track.ObservationOf(plot, settings), track.Model(settings));
    if ((moved || match.provisional) && !GateLate(match, track, plot, correction.statistics,
                                                  network.sensors[plot.sensor], settings)) {
      return 0.0;
    }
    return life_cycle.Hit(plot, slice.GroupOf(plot), match, correction, rivals);
  };

  for (std::size_t first = 0, end = 0; first < slice.settled; first = end) {
    for (; end < slice.settled && !filters_.full(); ++end) {
      if (matches[end].slot == kNoSlot) continue;
      const Track& track = tracks[matches[end].slot];
      filters_.Add(track.horizontal, track.ObservationOf(slice.plots[end], settings),
                   track.Model(settings));
    }
    auto correction = filters_.Correct().begin();
    for (std::size_t i = first; i < end; ++i) {
      Measurement& plot = slice.plots[i];
      if (i + FilterBatch::kFetchAhead < slice.settled) {
        FetchAhead(slice.plots.subspan(i), std::span(expected_).subspan(i), tracks,
                   /*with_extras=*/plot.has_height() || plot.codes != Codes{} ||
                       !slice.groups.empty() || network.sensors.size() > 1);
      }
      if (watched && i + kFetchAhead < slice.settled && expected_[i + kFetchAhead] != kNoSlot)
        scene.lookout.Fetch(tracks[expected_[i + kFetchAhead]].id);
      Match& match = matches[i];
      if (plot.plot_count > 0 && IsReport(plot, network.sensors[plot.sensor], settings)) {
        if (match.slot != kNoSlot) ++correction;
        life_cycle.TakeReport(plot, match, rivals);
        continue;
      }
      const double explained = match.slot == kNoSlot ? 0 : hit(plot, match, *correction++);
      if (match.crowded) ++scene.counters.plots_degraded;
      if (explained == 0) match.slot = kNoSlot;
      if (plot.plot_count == 0) continue;
      if (explained == 0 && match.duplicate) {
        ledger.SetAside(plot, slice.GroupOf(plot), Fate::kDuplicate);
        continue;
      }
      if (explained < kExplained) {
        life_cycle.Start(plot, slice.GroupOf(plot), match, 1 - explained);
      } else {
        ledger.Credit(match.slot, plot, slice.GroupOf(plot));
      }
      if (explained < 1) network.sensors[plot.sensor].clutter.AddClutter(plot, 1 - explained);
    }
  }
}

}  // namespace radartrack
