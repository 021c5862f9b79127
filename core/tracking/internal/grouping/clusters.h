#pragma once

#include <vector>
#include "radartrack/core/tracking/internal/grouping/sensor_plots.h"
#include "radartrack/core/tracking/internal/tracks/network.h"

namespace radartrack {

// Labels each plot with its object: the plots that one track claimed, or a cluster of the rest.
//
// Unclaimed plots are joined by single linkage, as in DBSCAN. A cluster beside a claimed
// group starts a track of its own, which joins the other if it proves to be a part.
class Clusters {
 public:
  // A label is the place of one of the object's plots.
  std::span<const std::uint32_t> Label(SensorPlots& plots, std::span<const Slot> owners,
                                       const Network& network, const Settings& settings);

 private:
  std::uint32_t Root(std::uint32_t place);

  std::vector<std::uint32_t> labels_;
  std::vector<std::uint32_t> first_of_slot_;  // All unset between calls.
};

}  // namespace radartrack
