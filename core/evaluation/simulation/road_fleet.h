#pragma once

#include <vector>

#include "radartrack/core/evaluation/simulation/fleet.h"

namespace radartrack::simulation {

// Cars on a straight road with two lanes each way. They keep their distance by the intelligent
// driver model (Treiber, Hennecke and Helbing, 2000), change lanes, and now and then brake hard.
class RoadFleet : public Fleet {
 public:
  RoadFleet(const Traffic& traffic, double step_s, const Random& random);

 private:
  struct Driver {
    double lane_x_m = 0;  // East of the origin, the lanes run north.
    double speed_mps = 0;
    double braking_until_s = 0;
  };

  void SetControls(double time_s) override;
  // Adds a car, anywhere or at the start of a lane, if there is room at the place drawn.
  void TryToAdd(bool anywhere);
  bool HasRoom(double lane_x_m, double y_m, double room_m) const;
  double Acceleration(std::size_t car) const;
  void Drive(std::size_t car, double time_s);

  std::vector<Driver> drivers_;  // One for each target.
};

}  // namespace radartrack::simulation
