#pragma once

#include "radartrack/core/evaluation/simulation/fleet.h"

namespace radartrack::simulation {

// Targets that keep to their plans: each holds its speed and its rate of turn.
class PlannedFleet final : public Fleet {
 public:
  PlannedFleet(const Traffic& traffic, double step_s, const Random& random)
      : Fleet(traffic, step_s, random) {}

 private:
  void SetControls(double time_s) override;

  std::size_t appeared_ = 0;
};

// The planned target, `after_s` after it appears.
Target TargetOf(const PlannedTarget& plan, double after_s);

}  // namespace radartrack::simulation
