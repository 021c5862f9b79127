#include <utility>

#include "radartrack/core/tracking/internal/life_cycle/echo_update.h"
#include "radartrack/core/tracking/internal/life_cycle/life_cycle.h"
#include "radartrack/core/tracking/internal/life_cycle/track_logic.h"

namespace radartrack {

void LifeCycle::MergeDoubles(Slot a, Slot b, double time_s) {
  if (!tracks_[a].alive() || !tracks_[b].alive() ||
      tracks_[a].identity.Excludes(tracks_[b].identity))
    return;
  if (SeniorTo(tracks_[b], tracks_[a])) std::swap(a, b);
  Absorb(a, b, Fate::kDuplicate, time_s);
  tracks_[a].Inherit(tracks_[b]);
  tracks_.SetKey(a);
}

void LifeCycle::Absorb(Slot kept, Slot gone, Fate as, double time_s) {
  if (tracks_[gone].established() || StandsOutFromClutter(tracks_[gone], settings_))
    ++scene_.counters.tracks_merged[as];
  ledger_.Transfer(gone, kept, tracks_.candidacy(gone).plots);
  if (as != Fate::kReflection && tracks_[kept].echo() != nullptr &&
      tracks_[gone].echo() != nullptr) {
    Rest::Share(tracks_[kept].echo()->rest, tracks_[gone].echo()->rest);
  }
  Delete(gone, time_s, DeletionReason::kMerged, tracks_[kept].id);
}

Slot LifeCycle::HandOver(Slot young, Slot old, double time_s) {
  Track& track = tracks_[young];
  Track& older = tracks_[old];
  // The scatter of a target's own reports is known better from the longer track.
  if (older.echo() != nullptr && !KeepsEchoes(network_.sensors[track.latest_sensor], settings_) &&
      track.CloudLooks() == 0)
    track.EnsureEcho() = *older.echo();
  Absorb(old, young, Fate::kDuplicate, time_s);
  track.Inherit(older);
  track.id = older.id;
  track.status = std::exchange(older.status, TrackStatus::kDeleted);
  track.born_s = older.born_s;
  track.hits += older.hits;
  track.looks_taken += older.looks_taken - older.misses;
  std::swap(track, older);
  tracks_.candidacy(old).weighed_hit = older.hits;
  tracks_.SetKey(old);
  return old;
}

void LifeCycle::Join(Slot whole, Slot part, double now_s) {
  if (SeniorTo(tracks_[part], tracks_[whole])) std::swap(whole, part);
  const HorizontalFilter& filter = tracks_[whole].horizontal;
  const HorizontalFilter& other = tracks_[part].horizontal;
  const Vector2 shift_m = tracks_[whole].echo()->Absorb(
      *tracks_[part].echo(),
      other.position + (filter.time_s - other.time_s) * other.velocity - filter.position);
  Absorb(whole, part, Fate::kPart, now_s);
  Shift(whole, shift_m, now_s);
}

void LifeCycle::Split(Slot slot, const Cut& cut, double now_s) {
  const Slot other = tracks_.Add({}, tracks_[slot].kind, settings_);
  Track& track = tracks_[slot];
  Track& copy = tracks_[other];
  copy.id = scene_.next_track_id++;
  copy.horizontal = track.horizontal;
  copy.existence = track.existence;
  copy.born_s = track.horizontal.time_s;
  copy.hits = copy.looks_taken = track.CloudLooks();
  copy.latest_sensor = track.latest_sensor;
  copy.looks = track.looks;
  copy.EnsureEcho() = *track.echo();
  tracks_.bound(other) = tracks_.bound(slot);
  ++scene_.counters.tracks_tentative;
  // The id stays with the side that the track's centre is on.
  const double side = cut.at_m < 0 ? 1 : -1;
  const Covariance2 noise_m2 =
      network_.sensors[track.latest_sensor].NoiseAt(track.horizontal.position, now_s);
  Shift(slot, track.echo()->KeepBeyond(side * cut.axis, side * cut.at_m, noise_m2), now_s);
  Shift(other, copy.echo()->KeepBeyond(-side * cut.axis, -side * cut.at_m, noise_m2), now_s);
  copy.echo()->rest.first_m = copy.horizontal.position;
  copy.echo()->rest.has_walked = false;
}

void LifeCycle::Shift(Slot slot, Vector2 by_m, double now_s) {
  Relocate(
      slot, [&](Vector2 point_m) { return point_m + by_m; }, now_s);
}

}  // namespace radartrack
