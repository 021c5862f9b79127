#include "radartrack/core/tracking/internal/life_cycle/ledger.h"

#include <fmt/core.h>

#include <utility>

namespace radartrack {
namespace {

// Something has been kept off the picture for long after this many scans and seconds.
constexpr double kLongScans = 30;
constexpr double kLongS = 10;
// So that memory is bounded, a tentative track's plots are settled at every so many hits.
constexpr std::uint32_t kLongestWaitHits = 512;

// What a track or a plot with some fate is taken for, and how to have it shown all the same.
struct Wording {
  std::string_view taken_for;
  std::string_view remedy;
};

Wording WordingOf(Fate fate) {
  switch (fate) {
    case Fate::kDuplicate:
      return {"a second view of the target", "calibrate = false"};
    case Fate::kPart:
      return {"a part of the object", "grouping = false"};
    case Fate::kSplit:
      return {"a split plot", "suppress_ghosts = false"};
    case Fate::kReflection:
      return {"a reflection", "suppress_ghosts = false"};
    case Fate::kTooSlow:
      return {"slower than min_speed_mps", "a lower min_speed_mps"};
    case Fate::kStationary:
      return {"scenery, with the range rate of something at rest", "suppress_scenery = false"};
    case Fate::kWeak:
      return {"weaker than min_strength_db", "a lower min_strength_db"};
    case Fate::kNoStartZone:
      return {"where no track may start", "a smaller [[no_start_zone]] or a larger [[start_zone]]"};
    case Fate::kTrackLimit:
      return {"one track more than max_tracks allows", "a higher max_tracks"};
    case Fate::kWild:
      return {"a wild position under the address", "pair_by_address = false"};
    default:
      return {"clutter: too few plots line up with it", "confirmation = \"m-of-n\""};
  }
}

std::string Reason(Fate fate, std::uint64_t parent_id) {
  const std::string reason = fmt::format("taken to be {}", WordingOf(fate).taken_for);
  return parent_id == 0 ? reason : fmt::format("{} of track {}", reason, parent_id);
}

void Announce(Vector2 position_m, double since_s, Fate fate, std::uint64_t parent_id,
              const Sensor& sensor, const SceneContext& scene) {
  const Vector2 offset_m = position_m - sensor.PositionAt(sensor.last_heard_s);
  scene.Notify(
      Notice::Kind::kTargetWithheld,
      fmt::format("something steady at x = {:.1f} m, y = {:.1f} m ({:.1f} m from {}, at "
                  "{:.0f} degrees) has been off the picture since {:.3f} s. It is {}; {} "
                  "would show it",
                  position_m.x, position_m.y, Length(offset_m), sensor.name(), AzimuthDeg(offset_m),
                  since_s, Reason(fate, parent_id), WordingOf(fate).remedy));
}

void ForEachPlot(const Measurement& plot, const Group* group, auto visit) {
  if (group == nullptr) return visit(plot);
  for (const Measurement* member : group->members) visit(*member);
}

std::uint32_t SizeOf(const Group* group) { return group != nullptr ? group->members.size() : 1; }

}  // namespace

void Ledger::Credit(Slot slot, const Measurement& plot, const Group* group) {
  const Track& track = tracks_[slot];
  if (track.established()) {
    scene_.counters.plots_by_fate[Fate::kTracked] += SizeOf(group);
  } else {
    tracks_.candidacy(slot).plots += SizeOf(group);
    scene_.plots_with_tentative_tracks += SizeOf(group);
  }
  if (!scene_.output.on_fate) return;
  const Sensor& sensor = network_.sensors[plot.sensor];
  ForEachPlot(plot, group, [&](const Measurement& one) {
    const double time_s = one.time_s + sensor.bias.time_s;
    if (track.established()) {
      scene_.output.on_fate({one.number, time_s, sensor.config().id, Fate::kTracked, track.id,
                             plot.plot_count > 1 ? "updated the track with the rest of its group"
                                                 : "updated the track",
                             one.position_m, network_.frame});
    } else {
      scene_.waiting_plots[track.id].push_back(
          {one.number, time_s, sensor.config().id, one.position_m});
    }
  });
}

void Ledger::SetAside(const Measurement& plot, const Group* group, Fate fate) {
  Sensor& sensor = network_.sensors[plot.sensor];
  scene_.counters.plots_by_fate[fate] += SizeOf(group);
  if (fate == Fate::kWeak || fate == Fate::kStationary) ++sensor.plots_suppressed;
  if (fate != Fate::kDuplicate) WatchSetAside(plot, fate);
  if (!scene_.output.on_fate) return;
  const std::string reason =
      fate == Fate::kDuplicate ? "repeats an earlier plot or position" : Reason(fate, 0);
  ForEachPlot(plot, group, [&](const Measurement& one) {
    scene_.output.on_fate({one.number,
                           one.time_s + sensor.bias.time_s,
                           sensor.config().id,
                           fate,
                           {},
                           reason,
                           one.position_m,
                           network_.frame});
  });
}

void Ledger::Settle(Slot slot) {
  const Track& track = tracks_[slot];
  Candidacy& candidacy = tracks_.candidacy(slot);
  if (track.established()) {
    Settle(track, std::exchange(candidacy.plots, 0), Fate::kTracked, track.id);
  } else {
    // A track that is older than this one is still the lender, and not a later user of its slot.
    if (const Slot lender = candidacy.lender;
        lender != kNoSlot && tracks_[lender].alive() && tracks_[lender].id < track.id)
      Transfer(slot, lender, candidacy.borrowed_plots);
    if (candidacy.fate == Fate::kSplit || candidacy.fate == Fate::kReflection)
      network_.sensors[track.latest_sensor].plots_suppressed += candidacy.plots;
    Settle(track, std::exchange(candidacy.plots, 0), candidacy.fate, candidacy.parent_id);
  }
  candidacy.lender = kNoSlot;
}

// `track_id` is that of the track which was fed, or else of the one which is blamed.
void Ledger::Settle(const Track& holder, std::uint32_t count, Fate fate, std::uint64_t track_id) {
  scene_.plots_with_tentative_tracks -= count;
  scene_.counters.plots_by_fate[fate] += count;
  const std::vector<WaitingPlot> plots = scene_.TakeWaiting(holder.id, count);
  if (plots.empty() || !scene_.output.on_fate) return;
  const bool tracked = fate == Fate::kTracked;
  const std::string reason = !tracked                ? Reason(fate, track_id)
                             : track_id == holder.id ? "fed the track before it was confirmed"
                                                     : "fed a new track that proved to be this one";
  for (const WaitingPlot& plot : plots) {
    scene_.output.on_fate({plot.number, plot.time_s, plot.sensor, fate,
                           tracked ? std::optional(track_id) : std::nullopt, reason,
                           plot.position_m, network_.frame});
  }
}

void Ledger::Transfer(Slot from, Slot to, std::uint32_t count) {
  tracks_.candidacy(from).plots -= count;
  tracks_.candidacy(from).lender = kNoSlot;
  if (tracks_[to].established())
    return Settle(tracks_[from], count, Fate::kTracked, tracks_[to].id);
  tracks_.candidacy(to).plots += count;
  for (WaitingPlot& plot : scene_.TakeWaiting(tracks_[from].id, count))
    scene_.waiting_plots[tracks_[to].id].push_back(std::move(plot));
}

void Ledger::Review(Slot slot, double time_s) {
  const Track& track = tracks_[slot];
  Candidacy& candidacy = tracks_.candidacy(slot);
  if (track.hits % kLongestWaitHits == 0) Settle(slot);
  if (track.hits < kLongScans || time_s - track.born_s < kLongS || candidacy.announced) return;
  candidacy.announced = true;
  ++scene_.counters.tracks_withheld[candidacy.fate];
  Announce(track.horizontal.position, track.born_s, candidacy.fate, candidacy.parent_id,
           network_.sensors[track.latest_sensor], scene_);
}

void Ledger::Close(Slot slot) {
  Candidacy& candidacy = tracks_.candidacy(slot);
  if (candidacy.fate != Fate::kUnconfirmed && candidacy.fate != Fate::kWild &&
      !std::exchange(candidacy.announced, true))
    ++scene_.counters.tracks_withheld[candidacy.fate];
  Settle(slot);
}

void Ledger::CloseAll() {
  // The first pass returns borrowed plots, some of them to tracks that it has closed already.
  for (int pass = 0; pass < 2; ++pass) {
    for (Slot slot = 0; slot < tracks_.slots(); ++slot) {
      if (!tracks_[slot].established()) Close(slot);
    }
  }
}

void Ledger::WatchSetAside(const Measurement& plot, Fate fate) {
  Sensor& sensor = network_.sensors[plot.sensor];
  Sensor::Streak& streak = sensor.set_aside[static_cast<std::size_t>(fate)];
  const double pause_s = std::abs(plot.time_s - streak.latest_s);
  const double reach_m = scene_.settings.Of(sensor.kind()).max_speed_mps * pause_s +
                         kGateSigmas * std::sqrt(plot.Noise().Trace());
  if (pause_s > 2 * kOverdueScans * sensor.period_s()) {
    streak.first_s = plot.time_s;
  } else if (Length(plot.position_m - streak.latest_m) > reach_m) {
    return;
  }
  streak.latest_s = plot.time_s;
  streak.latest_m = plot.position_m;
  if (streak.announced ||
      plot.time_s - streak.first_s < std::max(kLongS, kLongScans * sensor.period_s()))
    return;
  // A plot that lies on a target which is shown hides nothing.
  std::vector<Slot> near;
  streak.announced =
      std::ranges::none_of(tracks_.Around(plot.position_m, sensor.shape().length_m, near),
                           [&](Slot slot) { return tracks_[slot].established(); });
  if (streak.announced) return Announce(plot.position_m, streak.first_s, fate, 0, sensor, scene_);
  streak.first_s += sensor.period_s();
}

}  // namespace radartrack
