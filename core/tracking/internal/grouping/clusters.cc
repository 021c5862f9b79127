#include "radartrack/core/tracking/internal/grouping/clusters.h"
#include "radartrack/core/tracking/internal/grouping/neighbours.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {

std::uint32_t Clusters::Root(std::uint32_t place) {
  while (labels_[place] != place) place = labels_[place] = labels_[labels_[place]];
  return place;
}

std::span<const std::uint32_t> Clusters::Label(SensorPlots& plots, std::span<const Slot> owners,
                                               const Network& network, const Settings& settings) {
  const TargetClass& usual = settings.Of(network.sensors[plots[0].sensor].kind());
  labels_.resize(plots.size());
  first_of_slot_.resize(network.tracks.slots(), kNoSlot);
  for (std::uint32_t i = 0; i < plots.size(); ++i) {
    labels_[i] = owners[i] == kNoSlot
                     ? i
                     : first_of_slot_[owners[i]] = std::min(first_of_slot_[owners[i]], i);
  }
  for (const Slot owner : owners) {
    if (owner != kNoSlot) first_of_slot_[owner] = kNoSlot;
  }

  for (std::uint32_t i = 0; i < plots.size(); ++i) {
    if (owners[i] != kNoSlot) continue;
    const Measurement& plot = plots[i];
    // In a crowd each plot finds the same few neighbours, which joins them all the same.
    for (const std::uint32_t j : plots.Near(
             plot.position_m, LinkRadiusM(plot, usual.shape.longest_gap_m), kMostNeighbours)) {
      if (owners[j] != kNoSlot || Root(i) == Root(j) || !Linked(plot, plots[j], usual)) continue;
      const auto [low, high] = std::minmax({Root(i), Root(j)});
      labels_[high] = low;
    }
  }
  for (std::uint32_t i = 0; i < plots.size(); ++i) labels_[i] = Root(i);
  return labels_;
}

}  // namespace radartrack
