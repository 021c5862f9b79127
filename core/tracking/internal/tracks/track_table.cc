#include "radartrack/core/tracking/internal/tracks/track_table.h"

#include <bit>
#include <cmath>
#include <utility>

namespace radartrack {
namespace {

// A float's rounding error, with room to spare.
constexpr double kFloatError = 1e-6;

constexpr auto kSlotBits = [] {
  std::array<std::uint32_t, 32> bits{};
  for (std::size_t i = 0; i < bits.size(); ++i) bits[i] = 1U << i;
  return bits;
}();

// The slots for which `holds`. The answers are gathered as bits, which the compiler does for
// several slots at once, and no processor could predict a branch on each.
std::span<const Slot> SlotsWhere(std::span<Slot> found, auto holds) {
  std::size_t count = 0;
  InWidestLanes([&]<typename>() {
    const auto bits_from = [&](std::size_t first) {
      std::uint32_t bits = 0;
      for (std::size_t i = 0; i < kSlotBits.size(); ++i) {
        bits |= kSlotBits[i] & (holds(first + i) ? ~0U : 0);
      }
      return std::uint64_t{bits};
    };
    std::size_t first = 0;
    for (; first + 64 <= found.size(); first += 64) {
      for (std::uint64_t bits = bits_from(first) | bits_from(first + 32) << 32; bits != 0;
           bits &= bits - 1) {
        found[count++] = first + std::countr_zero(bits);
      }
    }
    for (; first < found.size(); ++first) {
      found[count] = first;
      count += holds(first) ? 1 : 0;
    }
  });
  return found.first(count);
}

// The same where next to none hold, and most runs of slots can be passed over whole.
void AppendSlotsWhere(Slot slots, std::vector<Slot>& found, auto holds) {
  constexpr std::size_t kRun = 64;
  InWidestLanes([&]<typename>() {
    for (std::size_t first = 0; first < slots; first += kRun) {
      const std::size_t end = std::min<std::size_t>(first + kRun, slots);
      std::uint32_t any = end - first < kRun ? 1 : 0;
      if (any == 0) {
        for (std::size_t i = 0; i < kRun; ++i) any |= holds(first + i) ? ~0U : 0;
      }
      for (std::size_t slot = first; any != 0 && slot < end; ++slot) {
        if (holds(slot)) found.push_back(slot);
      }
    }
  });
}

float RoundingM(Vector2 point_m) {
  return kFloatError * (std::abs(point_m.x) + std::abs(point_m.y));
}

}  // namespace

Slot TrackTable::Add(const Measurement& plot, Motion kind, const Settings& settings) {
  if (free_.empty()) {
    // Tracks are most of a tracker's memory, so the table grows by a sixteenth and does not double.
    // It is moved only at every fourth such step.
    const Slot size = slots() + slots() / 16 + 8;
    const std::size_t room = size <= tracks_.capacity() ? size : size + size / 5;
    free_.reserve(size);
    for (Slot slot = size; slot-- > slots();) free_.push_back(slot);
    const auto grow = [&](auto& array, const auto& empty) {
      array.reserve(room);
      array.resize(size, empty);
    };
    tracks_.reserve(room);
    tracks_.resize(size);
    grow(candidacies_, Candidacy());
    grow(bounds_, GateBound());
    grow(due_s_, kNever);
    keys_.Grow(size);
    grow(circle_x_m_, 0);
    grow(circle_y_m_, 0);
    grow(circle_radius_m_, -kNever);
  }
  const Slot slot = free_.back();
  free_.pop_back();
  if (free_.size() >= 2) Fetch(free_[free_.size() - 2]);
  tracks_[slot].Start(plot, kind, settings);
  return slot;
}

void TrackTable::Remove(Slot slot) {
  tracks_[slot].status = TrackStatus::kDeleted;
  candidacies_[slot] = {};
  due_s_[slot] = kNever;
  keys_.Set(slot, Codes::kNone);
  circle_radius_m_[slot] = -kNever;
  free_.push_back(slot);
}

void TrackTable::Schedule(Slot slot, double now_s, double due_s, double margin_s,
                          const Settings& settings) {
  const GateBound& bound = bounds_[slot];
  const double until_s = due_s + margin_s;
  const Vector2 centre_m = bound.PositionAt((now_s + until_s) / 2);
  due_s_[slot] = due_s;
  circle_x_m_[slot] = centre_m.x;
  circle_y_m_[slot] = centre_m.y;
  circle_radius_m_[slot] = bound.RadiusAt(until_s, 0, settings) +
                           bound.speed_bound_mps() * (until_s - now_s) / 2 +
                           std::abs(bound.height_m());
}

std::span<const Slot> TrackTable::DueBy(double time_s, std::vector<Slot>& found) const {
  found.resize(slots());
  return SlotsWhere(found, [&](std::size_t slot) { return due_s_[slot] <= time_s; });
}

std::span<const Slot> TrackTable::WithKey(std::uint32_t key, std::vector<Slot>& found) const {
  found.clear();
  for (Slot slot = keys_.First(key); slot != kNoSlot; slot = keys_.Next(slot))
    found.push_back(slot);
  std::ranges::reverse(found);
  return found;
}

// Greater than zero for a slot whose circle's centre is beyond `margin_m` of the point on an axis.
auto TrackTable::GapTo(Vector2 point_m, double margin_m) const {
  return [x_m = static_cast<float>(point_m.x), y_m = static_cast<float>(point_m.y),
          within_m = static_cast<float>(margin_m + RoundingM(point_m)), xs_m = circle_x_m_.data(),
          ys_m = circle_y_m_.data()](std::size_t slot) {
    return Max(std::abs(xs_m[slot] - x_m), std::abs(ys_m[slot] - y_m)) - within_m;
  };
}

std::span<const Slot> TrackTable::NearAny(std::span<const Vector2> points_m, double margin_m,
                                          std::vector<Slot>& found) const {
  found.clear();
  for (const Vector2 point_m : points_m) {
    AppendSlotsWhere(slots(), found,
                     [gap_m = GapTo(point_m, margin_m), radii_m = circle_radius_m_.data()](
                         std::size_t slot) { return gap_m(slot) <= radii_m[slot]; });
  }
  std::ranges::sort(found);
  return {found.begin(), std::unique(found.begin(), found.end())};
}

std::span<const Slot> TrackTable::Around(Vector2 point_m, double margin_m,
                                         std::vector<Slot>& found) const {
  found.resize(slots());
  return SlotsWhere(found, [gap_m = GapTo(point_m, margin_m), radii_m = circle_radius_m_.data()](
                               std::size_t slot) { return Max(gap_m(slot), -radii_m[slot]) <= 0; });
}

std::span<const Slot> TrackTable::Near(const Outline& outline, double margin_m,
                                       std::vector<Slot>& found) const {
  double size_m = 0;
  for (const Strip& strip : outline) size_m += std::abs(strip.low_m) + std::abs(strip.high_m);
  const auto gap_to = [&](const Strip& strip) {
    const float x = strip.axis.x;
    const float y = strip.axis.y;
    const float middle_m = (strip.low_m + strip.high_m) / 2;
    const float half_width_m = (strip.high_m - strip.low_m) / 2 + margin_m + kFloatError * size_m;
    return
        [=](float x_m, float y_m) { return std::abs(x * x_m + y * y_m - middle_m) - half_width_m; };
  };
  found.resize(slots());
  return SlotsWhere(found, [this, a = gap_to(outline[0]), b = gap_to(outline[1]),
                            c = gap_to(outline[2])](std::size_t slot) {
    const float x_m = circle_x_m_[slot];
    const float y_m = circle_y_m_[slot];
    return Max(Max(a(x_m, y_m), b(x_m, y_m)), c(x_m, y_m)) <= circle_radius_m_[slot];
  });
}

}  // namespace radartrack
