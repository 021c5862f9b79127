#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/tracking/internal/support/prefetch.h"
#include "radartrack/core/tracking/internal/support/schema.h"
#include "radartrack/core/tracking/internal/tracks/candidacy.h"
#include "radartrack/core/tracking/internal/tracks/gate_bound.h"
#include "radartrack/core/tracking/internal/tracks/key_index.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// The points whose distance along a unit vector is within bounds.
struct Strip {
  void Include(Vector2 point_m) {
    low_m = std::min(low_m, Dot(axis, point_m));
    high_m = std::max(high_m, Dot(axis, point_m));
  }

  Vector2 axis;
  double low_m = kNever;
  double high_m = -kNever;
};
// The points that are in every strip.
using Outline = std::array<Strip, 3>;

// A network's tracks. The little that every step reads of every track lies in arrays of its own.
class TrackTable {
 public:
  Slot Add(const Measurement& plot, Motion kind, const Settings& settings);
  void Remove(Slot slot);

  Track& operator[](Slot slot) { return tracks_[slot]; }
  const Track& operator[](Slot slot) const { return tracks_[slot]; }
  Slot slots() const { return static_cast<Slot>(tracks_.size()); }
  bool empty() const { return tracks_.size() == free_.size(); }
  Candidacy& candidacy(Slot slot) { return candidacies_[slot]; }
  const Candidacy& candidacy(Slot slot) const { return candidacies_[slot]; }

  GateBound& bound(Slot slot) { return bounds_[slot]; }
  const GateBound& bound(Slot slot) const { return bounds_[slot]; }

  // Sets when the track next needs attention if it gets no plot, and works out a circle that holds
  // its reach from `now_s` until `margin_s` after that.
  void Schedule(Slot slot, double now_s, double due_s, double margin_s, const Settings& settings);
  Vector2 CentreOf(Slot slot) const { return {circle_x_m_[slot], circle_y_m_[slot]}; }
  double due_s(Slot slot) const { return due_s_[slot]; }
  std::uint32_t key(Slot slot) const { return keys_[slot]; }
  void SetKey(Slot slot) { keys_.Set(slot, tracks_[slot].identity.key()); }
  Slot FirstWithKey(std::uint32_t key) const { return keys_.First(key); }
  bool AllHaveAddresses() const { return keys_.addressed() + free_.size() == tracks_.size(); }
  // Until `due_s`, the track is found by its key alone, and by no search of a place.
  void Shelve(Slot slot, double due_s) {
    due_s_[slot] = due_s;
    circle_radius_m_[slot] = -kNever;
  }
  void Postpone(Slot slot, double due_s) { due_s_[slot] = std::max(due_s_[slot], due_s); }

  // These fill `found` and return a part of it, in order of slot.
  std::span<const Slot> DueBy(double time_s, std::vector<Slot>& found) const;
  // The tracks whose circles come within `margin_m` of every strip.
  std::span<const Slot> Near(const Outline& outline, double margin_m,
                             std::vector<Slot>& found) const;
  // The same, of any of a few points.
  std::span<const Slot> NearAny(std::span<const Vector2> points_m, double margin_m,
                                std::vector<Slot>& found) const;
  // The tracks with this Identity::key.
  std::span<const Slot> WithKey(std::uint32_t key, std::vector<Slot>& found) const;
  // The tracks whose circles have their centres within `margin_m` of the point, on both axes.
  std::span<const Slot> Around(Vector2 point_m, double margin_m, std::vector<Slot>& found) const;

  // Each of these three reads what the one before it, or Fetch, should have fetched a while ago.
  [[gnu::always_inline]] void FetchExtras(Slot slot) const {
    if (tracks_[slot].extras) Prefetch(*tracks_[slot].extras);
  }
  [[gnu::always_inline]] void FetchRecords(Slot slot) const {
    const Track& track = tracks_[slot];
    if (const Echo* echo = track.echo()) Prefetch(*echo);
    if (track.reports() == nullptr) return;
    Prefetch(*track.reports());
    keys_.Fetch(track.identity.key(), slot);
    __builtin_prefetch(track.extras->seen_s.data());
  }
  [[gnu::always_inline]] void FetchPositions(Slot slot) const {
    const ReportHistory* history = tracks_[slot].reports();
    if (history == nullptr || history->positions.empty()) return;
    for (const std::size_t i :
         {std::size_t{0}, history->positions.size() / 2, history->positions.size() - 1})
      Prefetch(history->positions[i]);
  }
  // Starts to fetch all else that an update of the track touches.
  [[gnu::always_inline]] void Fetch(Slot slot) const {
    Prefetch(tracks_[slot]);
    Prefetch(bounds_[slot]);
    if (slots() < kSlotsThatStayCached) return;
    Prefetch(due_s_[slot]);
    Prefetch(circle_x_m_[slot]);
    Prefetch(circle_y_m_[slot]);
    Prefetch(circle_radius_m_[slot]);
  }

 private:
  friend struct Schema<TrackTable>;

  // Up to here the arrays that every step reads stay in the processor's cache.
  static constexpr Slot kSlotsThatStayCached = 20'000;

  auto GapTo(Vector2 point_m, double margin_m) const;

  std::vector<Track> tracks_;
  std::vector<Candidacy> candidacies_;
  std::vector<GateBound> bounds_;
  std::vector<double> due_s_;
  std::vector<float> circle_x_m_;
  std::vector<float> circle_y_m_;
  std::vector<float> circle_radius_m_;  // Minus infinity, for an empty or shelved slot.
  KeyIndex keys_;
  std::vector<Slot> free_;
};

}  // namespace radartrack
