#include "radartrack/core/evaluation/simulation/planned_fleet.h"

namespace radartrack::simulation {

void PlannedFleet::SetControls(double time_s) {
  const std::vector<PlannedTarget>& plans = traffic_.planned;
  for (; appeared_ < plans.size() && plans[appeared_].appears_s <= time_s; ++appeared_) {
    const Target named = NewTarget();
    Target& target =
        targets_.emplace_back(TargetOf(plans[appeared_], time_s - plans[appeared_].appears_s));
    target.id = named.id;
    target.mode_a = named.mode_a;
  }
}

Target TargetOf(const PlannedTarget& plan, double after_s) {
  return Target{.position_m = plan.position_m,
                .heading_rad = plan.heading_deg * kRadiansPerDegree,
                .speed_mps = plan.speed_mps,
                .turn_rate_radps = plan.turn_rate_degps * kRadiansPerDegree,
                .size = plan.size}
      .After(after_s);
}

}  // namespace radartrack::simulation
