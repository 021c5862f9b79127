#include "radartrack/core/evaluation/simulation/planned_fleet.h"
#include <algorithm>
#include <cmath>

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
  for (std::size_t i = 0; i < appeared_; ++i) {
    const PlannedTarget& plan = plans[i];
    if (!plan.stops_s) continue;
    const bool stopped = time_s >= *plan.stops_s && time_s < *plan.stops_s + plan.stop_length_s;
    const double hardest_mps2 = std::sqrt(plan.speed_mps);
    Target& target = targets_[i];
    target.acceleration_mps2 = std::clamp(
        ((stopped ? 0 : plan.speed_mps) - target.speed_mps) / step_s_, -hardest_mps2, hardest_mps2);
    target.turn_rate_radps = stopped ? 0 : plan.turn_rate_degps * kRadiansPerDegree;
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
