#include "radartrack/core/tracking/internal/tracks/neighbourhood.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

#include <algorithm>

namespace radartrack {

std::span<const Slot> Neighbourhood::Around(Vector2 point_m, double radius_m,
                                            const Network& network, const Settings& settings) {
  constexpr std::size_t kScansWorthAGrid = 64;
  const TrackTable& tracks = network.tracks;
  double travel_m = 0;
  for (const Sensor& sensor : network.sensors)
    travel_m = std::max(travel_m, settings.Of(sensor.kind()).max_speed_mps * sensor.period_s());
  radius_m += travel_m;
  if (++searches_ < kScansWorthAGrid) {
    const std::span<const Slot> around = tracks.Around(point_m, radius_m, found_);
    return around.first(std::min(around.size(), 4 * kMostNeighbours));
  }
  if (searches_ == kScansWorthAGrid) {
    slots_.resize(tracks.Around(point_m, kNever, slots_).size());
    positions_m_.clear();
    for (const Slot slot : slots_) positions_m_.push_back(tracks.CentreOf(slot));
    grid_.Build(positions_m_);
  }
  found_.resize(4 * kMostNeighbours);
  found_.resize(grid_.Near(point_m, radius_m, found_).size());
  for (Slot& slot : found_) slot = slots_[slot];
  std::erase_if(found_, [&](Slot slot) { return !tracks[slot].alive(); });
  return found_;
}

}  // namespace radartrack
