#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "radartrack/core/evaluation/scenario.h"
#include "radartrack/core/evaluation/simulation/fleet.h"
#include "radartrack/core/evaluation/simulation/site.h"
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

// One of a scenario's sensors at work.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual bool Covers(const Target& target) const;
  // The same target where a sensor that has moved since the start has it.
  Target Relative(Target target, double time_s) const;
  Vector3 RelativeVelocity(Vector3 velocity_mps) const;
  // Appends the plots of one step, at whose start the targets are given.
  virtual void Observe(std::span<const Target> targets, double start_s, double end_s,
                       std::vector<Echo>& echoes) = 0;

 protected:
  Observer(const Scenario& scenario, std::size_t index)
      : sensor_(scenario.sensors[index]), site_(sensor_.position_m, scenario.origin) {}

  SimulatedBias BiasAt(double time_s) const;
  // An echo with no position yet, stamped by the sensor's own clock.
  Echo EchoAt(double time_s) const;
  // Adds what the target's transponder says.
  void Identify(const Target& target, Plot& plot, Random& random) const;

  SimulatedSensor sensor_;
  Site site_;
};

std::unique_ptr<Observer> MakeObserver(const Scenario& scenario, std::size_t index,
                                       const Random& random);

}  // namespace radartrack::simulation
