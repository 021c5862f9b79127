#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace radartrack {

// The fixed reflectors around one radar, as its ghosts have shown them.
//
// A reflection comes from the reflector's bearing, at the length of the way through it. So a ghost
// and its target, both relative to the radar, give the reflector's bearing and the way that it
// faces.
class Reflectors {
 public:
  struct Reflector {
    double azimuth_deg = 0;
    double half_width_deg = 0;
    // A ghost's azimuth and its target's add up to this, whatever the target.
    double azimuth_sum_deg = 0;
    double detour_m = 0;  // By how much a ghost is farther.
    double ghosts = 0;
    std::uint32_t targets = 0;
    std::uint64_t latest_target = 0;
    double latest_s = 0;

    bool proven() const { return targets >= 2 && ghosts >= 6; }
  };

  // Notes a pair that may be a ghost and its target. Returns the reflector, if that proves it.
  const Reflector* Add(Vector2 ghost_m, Vector2 target_m, std::uint64_t target_id, double time_s);
  // Where the target is, if the point is its image in a proven reflector.
  std::optional<Vector2> Unmirror(Vector2 ghost_m) const;

  std::vector<Reflector> known;
};

// The reflectors of each sensor of a network.
struct SensorReflectors {
  const Reflectors& Of(std::size_t sensor) const {
    static const Reflectors kNone;
    return sensor < of_sensor.size() ? of_sensor[sensor] : kNone;
  }

  std::vector<Reflectors> of_sensor;
};

}  // namespace radartrack
