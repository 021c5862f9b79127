#pragma once

#include <cstdint>
#include <unordered_map>

#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// Where a fixed sensor's scenery is: the spots that have given a plot at rest on many of its recent
// looks. A target that crosses the line of sight has no range rate either, but leaves each spot
// before that is learned.
class SceneryMap {
 public:
  struct Spot {
    float share = 0;  // Of the looks. It fades, and stands as of the look below.
    std::uint32_t look = 0;
  };

  // Begins one of the sensor's looks.
  void Look(const Sensor& sensor);
  // Notes a plot at rest of this look.
  void Add(const Measurement& plot);

  // Whether it is too young for any track's velocity to say that its plots are no scenery.
  bool young() const { return maturity_ < 0.08; }
  bool Holds(const Measurement& plot) const;
  // Plots of scenery in a square metre and a look, on the plot's spot and those beside it. It is
  // zero where they are too few to tell from a target that has passed.
  double DensityAround(const Measurement& plot) const;

 private:
  friend struct Schema<SceneryMap>;

  double ShareNow(const Spot& spot) const;
  double ShareAt(Vector2 position_m, double spot_m) const;

  std::unordered_map<std::uint32_t, Spot> spots_;
  std::uint32_t looks_ = 0;
  // Each look sets these three.
  double fading_ = 0;
  double maturity_ =
      1;  // The share that a spot would have by now, had it given a plot at each look.
  bool indoors_ = false;
};

}  // namespace radartrack
