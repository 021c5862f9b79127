#pragma once

#include <vector>
#include "radartrack/core/tracking/internal/grouping/sensor_plots.h"
#include "radartrack/core/tracking/internal/tracks/network.h"

namespace radartrack {

// Lets each track that is well known claim the plots on its box, by position and range rate. A plot
// that several could have given goes to the likeliest, which keeps neighbours apart.
class Claims {
 public:
  // The slot of each plot's track, or kNoSlot.
  std::span<const Slot> Find(SensorPlots& plots, const Network& network, const Settings& settings);
  // The plots that a plot's owner is expected to give there, in a square metre and a look.
  double DensityAt(std::uint32_t place) const { return densities_[place]; }

 private:
  void Claim(Slot slot, SensorPlots& plots, const Network& network, const Settings& settings);

  std::vector<Slot> owners_;
  std::vector<double> densities_;
  std::vector<Slot> nearby_;
};

}  // namespace radartrack
