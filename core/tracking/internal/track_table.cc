#include "radartrack/core/tracking/internal/track_table.h"

#include <algorithm>
#include <cmath>

namespace radartrack {
namespace {

// A float's rounding error, with room to spare.
constexpr double kFloatError = 1e-6;

// Keeps the places of `flags` that hold 1. It does not branch: no processor could predict them.
std::span<const Slot> Flagged(std::span<Slot> flags) {
  std::size_t count = 0;
#pragma GCC unroll 4
  for (Slot slot = 0; slot < flags.size(); ++slot) {
    const Slot flag = flags[slot];
    flags[count] = slot;
    count += flag;
  }
  return flags.first(count);
}

}  // namespace

Slot TrackTable::Add(const Measurement& plot, const Settings& settings) {
  if (free_.empty()) {
    // Tracks are most of a tracker's memory, so the table grows by a tenth and does not double.
    const Slot size = slots() + slots() / 10 + 8;
    free_.reserve(size);
    for (Slot slot = size; slot-- > slots();) free_.push_back(slot);
    const auto grow = [size](auto& array, const auto& empty) {
      array.reserve(size);
      array.resize(size, empty);
    };
    tracks_.reserve(size);
    tracks_.resize(size);
    grow(reaches_, Reach());
    grow(due_s_, kNever);
    grow(square_x_m_, 0);
    grow(square_y_m_, 0);
    grow(square_radius_m_, -kNever);
  }
  const Slot slot = free_.back();
  free_.pop_back();
  if (free_.size() >= 2) Fetch(free_[free_.size() - 2]);
  tracks_[slot].Start(plot, settings);
  return slot;
}

void TrackTable::Remove(Slot slot) {
  tracks_[slot].status = TrackStatus::kDeleted;
  due_s_[slot] = kNever;
  square_radius_m_[slot] = -kNever;
  free_.push_back(slot);
}

void TrackTable::Schedule(Slot slot, double now_s, double due_s, double margin_s,
                          const Settings& settings) {
  const Reach& reach = reaches_[slot];
  const double until_s = due_s + margin_s;
  const Vector2 centre_m = reach.PositionAt((now_s + until_s) / 2);
  due_s_[slot] = due_s;
  square_x_m_[slot] = centre_m.x;
  square_y_m_[slot] = centre_m.y;
  square_radius_m_[slot] = reach.RadiusAt(until_s, 0, settings) +
                           reach.speed_bound_mps() * (until_s - now_s) / 2 +
                           (reach.has_height() ? std::abs(tracks_[slot].height().height_m()) : 0);
}

std::span<const Slot> TrackTable::DueBy(double time_s, std::vector<Slot>& found) const {
  found.resize(slots());
  std::size_t count = 0;
#pragma GCC unroll 4
  for (Slot slot = 0; slot < found.size(); ++slot) {
    found[count] = slot;
    count += due_s_[slot] <= time_s ? 1 : 0;
  }
  return std::span(found).first(count);
}

std::span<const Slot> TrackTable::Near(Vector2 low_m, Vector2 high_m, double margin_m,
                                       std::vector<Slot>& found) const {
  const Vector2 centre_m = 0.5 * (low_m + high_m);
  const Vector2 half_m = 0.5 * (high_m - low_m);
  margin_m += kFloatError * (std::abs(centre_m.x) + std::abs(centre_m.y) + half_m.x + half_m.y);
  const float x_m = centre_m.x;
  const float y_m = centre_m.y;
  const float half_width_m = half_m.x + margin_m;
  const float half_height_m = half_m.y + margin_m;
  found.resize(slots());
  for (std::size_t i = 0; i < found.size(); ++i) {
    const float gap_m = std::max(std::abs(square_x_m_[i] - x_m) - half_width_m,
                                 std::abs(square_y_m_[i] - y_m) - half_height_m);
    found[i] = gap_m <= square_radius_m_[i] ? 1 : 0;
  }
  return Flagged(found);
}

}  // namespace radartrack
