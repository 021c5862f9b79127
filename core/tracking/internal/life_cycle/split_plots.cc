#include <algorithm>
#include <utility>

#include "radartrack/core/tracking/internal/evidence/ghosts.h"
#include "radartrack/core/tracking/internal/life_cycle/life_cycle.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {

void LifeCycle::JoinSplitPlots(const Slice& slice) {
  for (std::size_t i = 0; i < slice.settled; ++i) {
    Measurement& plot = slice.plots[i];
    const std::uint32_t key = plot.codes != Codes{} ? KeyOf(plot.codes) : Codes::kNone;
    if (key == Codes::kNone || plot.plot_count != 1) continue;
    const Sensor& sensor = network_.sensors[plot.sensor];
    if (!sensor.rotating() || sensor.groups()) continue;
    const double until_s = plot.time_s + kSplitWithinDeg / 360 * sensor.period_s();
    const std::size_t end = std::min(slice.plots.size(), i + kMostNeighbours);
    for (std::size_t j = i + 1; j < end && slice.plots[j].time_s <= until_s; ++j) {
      Measurement& other = slice.plots[j];
      if (other.codes.address == plot.codes.address && KeyOf(other.codes) == key &&
          other.sensor == plot.sensor && other.plot_count == 1 && JoinIfHalves(plot, other))
        break;
    }
  }
}

bool LifeCycle::JoinIfHalves(Measurement& first, Measurement& second) {
  const Vector2 apart_m = second.position_m - first.position_m;
  if (Dot(first.line_of_sight, second.line_of_sight) < Direction(kSplitWithinDeg).y) return false;
  const Vector2 middle_m = first.position_m + 0.5 * apart_m;
  // Two tracks that are both near these plots have one each.
  std::vector<Slot> near;
  tracks_.WithKey(KeyOf(first.codes), near);
  std::erase_if(near, [&](Slot slot) {
    return !tracks_[slot].established() ||
           Length(tracks_.bound(slot).PositionAt(first.time_s) - middle_m) > Length(apart_m);
  });
  if (near.size() > 1) return false;
  if (near.empty()) {
    if (HalvesLogOdds(first, second, nullptr, 0, settings_) <= 0) return false;
    ledger_.SetAside(second, nullptr, Fate::kSplit);
  } else {
    const Track& track = tracks_[near[0]];
    Candidacy& record = tracks_.candidacy(near[0]);
    const bool in_a_row = std::exchange(record.split_hit, track.hits) + 1 == track.hits;
    record.split_run = in_a_row ? std::min(record.split_run + 1, UINT8_MAX) : 0;
    if (HalvesLogOdds(first, second, &track, record.split_run, settings_) <= 0) return false;
    ledger_.Credit(near[0], second, nullptr);
  }
  const Vector2 sight = first.line_of_sight + second.line_of_sight;
  first.position_m = middle_m;
  first.line_of_sight = (1 / Length(sight)) * sight;
  // The halves may be unequal.
  first.across_variance_m2 += Dot(apart_m, apart_m) / 32;
  first.plot_count += std::exchange(second.plot_count, 0);
  return true;
}

}  // namespace radartrack
