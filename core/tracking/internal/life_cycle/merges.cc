// How two tracks become one, and one becomes two.

#include <algorithm>
#include <utility>
#include <vector>

#include "radartrack/core/tracking/internal/life_cycle/duplicate_tracks.h"
#include "radartrack/core/tracking/internal/life_cycle/echo_update.h"
#include "radartrack/core/tracking/internal/life_cycle/life_cycle.h"

namespace radartrack {
namespace {

// A track that starts in clutter needs about this many more plots to confirm.
constexpr std::uint8_t kGraceLooks = 2;

}  // namespace

void LifeCycle::Merge(Slot a, Slot b, double time_s) {
  const auto [kept, gone] = BySeniority(a, b);
  Delete(gone, time_s, DeletionReason::kMerged, tracks_[kept].id);
}

std::pair<Slot, Slot> LifeCycle::BySeniority(Slot a, Slot b) const {
  return std::minmax({a, b}, [&](Slot one, Slot other) {
    return std::pair(!tracks_[one].established(), tracks_[one].id) <
           std::pair(!tracks_[other].established(), tracks_[other].id);
  });
}

void LifeCycle::Split(Slot slot, Vector2 offset_m, double now_s) {
  const Slot other = tracks_.Add({}, settings_);
  const Track& track = tracks_[slot];
  Track& copy = tracks_[other];
  copy.id = scene_.next_track_id++;
  copy.horizontal = track.horizontal;
  copy.existence = track.existence;
  copy.born_s = track.horizontal.time_s;
  copy.hits = copy.looks_taken = track.hits;
  copy.latest_sensor = track.latest_sensor;
  copy.looks = track.looks;
  copy.EnsureEcho() = *track.echo();
  tracks_.bound(other) = tracks_.bound(slot);
  ++scene_.counters.tracks_tentative;
  Relocate(
      slot, [&](Vector2 point_m) { return point_m + offset_m; }, now_s);
  Relocate(
      other, [&](Vector2 point_m) { return point_m - offset_m; }, now_s);
}

Slot LifeCycle::MergeDuplicates(Slot slot, const Measurement& plot, const Match& match) {
  Track& track = tracks_[slot];
  Track& runner_up = tracks_[match.runner_up];
  if (!runner_up.alive() || !runner_up.established()) return slot;
  const double birth_density = network_.sensors[plot.sensor].clutter.BirthDensity(plot);
  const bool one_target =
      track.established() ? CountSharedPlot(runner_up, track, settings_)
                          : Continues(track, runner_up,
                                      match.runner_up_likelihood_per_m2 / birth_density, settings_);
  if (!one_target) return slot;

  if (track.established() && track.id < runner_up.id) {
    Delete(match.runner_up, plot.time_s, DeletionReason::kMerged, track.id);
    return slot;
  }
  return HandOver(slot, match.runner_up, plot.time_s);
}

Slot LifeCycle::ResumeNamesake(Slot slot, const Measurement& plot) {
  if (!settings_.options.limit_returns) return slot;
  std::vector<Slot> found;
  for (const Slot other : tracks_.WithKey(plot.codes.address, found)) {
    if (other == slot || !ContinuesByAddress(tracks_[slot], tracks_[other], plot, settings_))
      continue;
    if (const Echo* echo = tracks_[other].echo();
        echo != nullptr && StatesItsNoise(plot, settings_))
      tracks_[slot].EnsureEcho() = *echo;
    return HandOver(slot, other, plot.time_s);
  }
  return slot;
}

Slot LifeCycle::HandOver(Slot young, Slot old, double time_s) {
  Track& track = tracks_[young];
  Track& older = tracks_[old];
  Delete(young, time_s, DeletionReason::kMerged, older.id);
  track.id = older.id;
  track.status = std::exchange(older.status, TrackStatus::kDeleted);
  track.born_s = older.born_s;
  track.hits += older.hits;
  std::swap(track, older);
  tracks_.SetKey(old);
  return old;
}

void LifeCycle::DeferDeletion(const Track& tentative, const Measurement& plot, const Match& match) {
  if (match.runner_up == kNoSlot) return;
  Track& runner_up = tracks_[match.runner_up];
  const double gap_s = tentative.born_s - runner_up.horizontal.time_s;
  if (gap_s > 0 &&
      gap_s <= settings_.motion.max_lost_s + network_.sensors[plot.sensor].period_s()) {
    runner_up.grace_looks = kGraceLooks;
  }
}

}  // namespace radartrack
