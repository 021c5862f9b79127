#include "radartrack/core/tracking/internal/grouping/clusters.h"
#include "radartrack/core/tracking/internal/grouping/neighbours.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// A cluster joins a track that it touches, out to this share of the longest object. Tuned.
constexpr double kGrowthLengthShare = 0.7;

}  // namespace

std::uint32_t Clusters::Root(std::uint32_t place) {
  while (labels_[place] != place) place = labels_[place] = labels_[labels_[place]];
  return place;
}

std::span<const std::uint32_t> Clusters::Label(SensorPlots& plots, std::span<const Slot> owners,
                                               const Network& network, const Settings& settings) {
  const ObjectShape& shape = settings.motion.shape;
  labels_.resize(plots.size());
  touched_.assign(plots.size(), kNoSlot);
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
    for (const std::uint32_t j :
         plots.Near(plot.position_m, LinkRadiusM(plot, shape.link_m), kMostNeighbours)) {
      if (owners[j] == kNoSlot ? Root(i) == Root(j) : touched_[i] != kNoSlot) continue;
      if (!Linked(plot, plots[j], shape.link_m, settings.motion)) continue;
      if (owners[j] == kNoSlot) {
        const auto [low, high] = std::minmax({Root(i), Root(j)});
        labels_[high] = low;
      } else {
        touched_[i] = j;
      }
    }
  }
  for (std::uint32_t i = 0; i < plots.size(); ++i) {
    if (touched_[i] != kNoSlot && touched_[Root(i)] == kNoSlot) touched_[Root(i)] = touched_[i];
  }
  for (std::uint32_t i = 0; i < plots.size(); ++i) labels_[i] = Root(i);
  for (std::uint32_t i = 0; i < plots.size(); ++i) {
    const std::uint32_t beside = owners[i] == kNoSlot ? touched_[labels_[i]] : kNoSlot;
    if (beside == kNoSlot) continue;
    // Only as far as one object can reach.
    const Vector2 centre_m = network.tracks.bound(owners[beside]).PositionAt(plots[i].time_s);
    if (Length(plots[i].position_m - centre_m) <= shape.length_m * kGrowthLengthShare)
      labels_[i] = labels_[beside];
  }
  return labels_;
}

}  // namespace radartrack
