#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "radartrack/core/evaluation/scenario.h"
#include "radartrack/core/evaluation/simulation/fleet.h"
#include "radartrack/core/tracking/plot.h"

namespace radartrack::simulation {

// To the nearest 1 / `parts`, and never to a negative zero.
inline double Rounded(double value, double parts) {
  return std::round(value * parts) / parts + 0.0;
}

// A plot on its way from the sensor.
struct Echo {
  double arrival_s = 0;
  double azimuth_rad = 0;  // Orders a staring sensor's frame, so that the order tells nothing.
  Plot plot;
  std::optional<std::uint64_t> origin;
};

// One sensor: when it looks at what, what it misses, and what it gets wrong.
class Radar {
 public:
  // `index` among the scenario's sensors keeps their scans out of step.
  Radar(SimulatedSensor sensor, std::size_t index, Motion motion, const Random& random);

  bool Covers(const Vector3& position_m) const;

  // Appends the plots of one step, at whose start the targets are given.
  void Observe(std::span<const Target> targets, double start_s, double end_s,
               std::vector<Echo>& echoes);

 private:
  Vector3 Offset(const Vector3& position_m) const;
  // Calls `look` with each time in the step at which the sensor looks at `target`.
  template <typename Look>
  void ForEachLook(const Target& target, double start_s, double end_s, const Look& look) const;
  bool Detects(std::size_t index);
  // A reflector that gives a false plot if the sensor looks at it.
  Target DrawReflector(const Vector3& centre_m, double radius_m, double max_speed_mps);
  Echo Measure(const Target& target, double time_s);
  void Identify(const Target& target, Plot& plot);
  std::uint32_t Garbled(std::uint32_t value, std::uint32_t bits);

  SimulatedSensor sensor_;
  double phase_turns_;
  double max_clutter_speed_mps_;
  Random random_;
  std::vector<Vector3> patches_m_;
  std::vector<bool> missed_;  // At the latest look, for each place in the fleet.
};

}  // namespace radartrack::simulation
