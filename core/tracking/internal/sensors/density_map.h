#pragma once

#include <vector>
#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// Learns how many events a scan brings to each square metre around a sensor.
//
// Events are counted in polar cells of three sizes: octaves of range, blocks, and cells of about
// a tenth of the range on each side. Each count is drawn towards what the next larger one expects
// of it, so the map is sharp where events are many and smooth where they are few.
class DensityMap {
 public:
  // A point's place in the map.
  struct Place {
    Place(float range_m, float azimuth_deg);

    unsigned ring = 0;
    // Where its three counts are.
    unsigned octave = 0;
    unsigned block = 0;
    unsigned cell = 0;
  };

  DensityMap();

  void Add(const Place& place, double weight);
  // Events a square metre in each of `scans`. `prior` events are assumed in each octave.
  double Density(const Place& place, double prior, double scans) const;
  // The same where `usual` is expected. It is higher only if the events are too many for chance.
  double DensityOver(const Place& place, double usual, double scans) const;
  void Scale(double factor);
  double total() const { return total_; }

 private:
  friend struct Schema<DensityMap>;

  double total_ = 0;
  std::vector<float> counts_;  // Octaves, then blocks, then cells.
};

}  // namespace radartrack
