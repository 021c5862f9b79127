#pragma once

#include <cstdint>
#include <vector>

#include "radartrack/core/tracking/internal/sensors/measurement.h"
#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// The side of a spot for plots with this noise: a few deviations. It is a power of two, so that
// plots with about the same noise share a grid.
double SpotM(float variance_m2);
// A hash of a spot's place on that grid.
std::uint32_t SpotKey(Vector2 position_m, double spot_m);

// Counts the unexplained plots on each small spot, to find echoes that flicker in place, as wind
// turbines do.
class FixedEchoes {
 public:
  struct Spot {
    std::uint32_t key = 0;
    float plots = 0;
  };

  // Plots in a square metre and each of `scans` at the plot's spot, beyond what a new target
  // leaves.
  double Density(const Measurement& plot, double scans) const;
  void Add(const Measurement& plot, double probability);
  void Scale(double factor);

 private:
  friend struct Schema<FixedEchoes>;

  std::vector<Spot> spots_;  // A hash table. Of two spots in one place, the busier stays.
  float most_plots_ = 0;     // No spot has more. Most sensors have no fixed echo to look up.
};

}  // namespace radartrack
