#pragma once

#include <vector>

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
    Place(double range_m, double azimuth_deg);

    int octave = 0;
    int block = 0;
    int cell = 0;
    // In a polar grid, areas grow with the mean radius of their rings.
    double octave_area_m2 = 0;
    double block_share = 0;
    double cell_share = 0;
  };

  DensityMap();

  void Add(const Place& place, double weight);
  // Events a square metre so far. `prior` events are assumed in each octave.
  double Density(const Place& place, double prior) const;
  void Scale(double factor);
  double total() const { return total_; }

  void serialize(auto& archive) { archive(total_, counts_); }

 private:
  double total_ = 0;
  std::vector<float> counts_;  // Octaves, then blocks, then cells.
};

}  // namespace radartrack
