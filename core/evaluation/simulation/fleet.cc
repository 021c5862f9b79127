#include "radartrack/core/evaluation/simulation/fleet.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "radartrack/core/evaluation/simulation/parallel_roads.h"
#include "radartrack/core/evaluation/simulation/planned_fleet.h"
#include "radartrack/core/evaluation/simulation/road_fleet.h"
#include "radartrack/core/evaluation/simulation/roaming_fleet.h"
#include "radartrack/core/evaluation/simulation/walking_fleet.h"

namespace radartrack::simulation {

Vector3 Target::Velocity() const {
  return {speed_mps * std::sin(heading_rad), speed_mps * std::cos(heading_rad), climb_mps};
}

Target Target::After(double interval_s) const {
  const double half_turn_rad = turn_rate_radps * interval_s / 2;
  const double arc_m = (speed_mps + acceleration_mps2 * interval_s / 2) * interval_s;
  const double chord_m =
      half_turn_rad == 0 ? arc_m : arc_m * std::sin(half_turn_rad) / half_turn_rad;
  Target later = *this;
  later.position_m.x += chord_m * std::sin(heading_rad + half_turn_rad);
  later.position_m.y += chord_m * std::cos(heading_rad + half_turn_rad);
  later.position_m.z += (climb_mps + climb_acceleration_mps2 * interval_s / 2) * interval_s;
  later.heading_rad += 2 * half_turn_rad;
  later.speed_mps = std::max(0.0, speed_mps + acceleration_mps2 * interval_s);
  later.climb_mps += climb_acceleration_mps2 * interval_s;
  return later;
}

Target Target::Beside(double ahead_m, double right_m) const {
  Target moved = *this;
  moved.position_m.x += ahead_m * std::sin(heading_rad) + right_m * std::cos(heading_rad);
  moved.position_m.y += ahead_m * std::cos(heading_rad) - right_m * std::sin(heading_rad);
  return moved;
}

void Fleet::Steer(double time_s) {
  SetControls(time_s);
  for (Target& target : targets_) {
    if (random_.Chance(traffic_.code_changes_per_s * step_s_)) target.mode_a = DrawCode();
  }
}

void Fleet::Move() {
  for (Target& target : targets_) target = target.After(step_s_);
}

Target Fleet::NewTarget() { return {.id = next_id_++, .mode_a = DrawCode(), .size = DrawSize()}; }

std::uint16_t Fleet::DrawCode() {
  constexpr std::uint16_t kSharedCode = 07000;  // The emergency codes lie above it.
  return random_.Chance(traffic_.shared_code_share) ? kSharedCode
                                                    : 1 + random_.Below(kSharedCode - 1);
}

BodySize Fleet::DrawSize() {
  constexpr BodySize kPerson = {0.4, 0.5};
  constexpr BodySize kCar = {4.5, 1.8};
  constexpr BodySize kLorry = {12, 2.5};
  constexpr double kLorryShare = 0.25;
  constexpr Interval kShipLengthM = {10, 150};
  constexpr double kShipLengthsPerBeam = 6;
  if (!traffic_.extended) return {};
  if (traffic_.motion == Motion::kPeople) return kPerson;
  if (traffic_.motion == Motion::kRoad) return random_.Chance(kLorryShare) ? kLorry : kCar;
  if (traffic_.motion != Motion::kSea) return {};
  const double length_m = std::round(random_.Within(kShipLengthM));
  return {length_m, std::round(length_m / kShipLengthsPerBeam)};
}

std::unique_ptr<Fleet> MakeFleet(const Traffic& traffic, double step_s, const Random& random) {
  if (!traffic.planned.empty()) return std::make_unique<PlannedFleet>(traffic, step_s, random);
  if (traffic.motion == Motion::kPeople) {
    return std::make_unique<WalkingFleet>(traffic, step_s, random);
  }
  if (traffic.motion != Motion::kRoad)
    return std::make_unique<RoamingFleet>(traffic, step_s, random);
  if (traffic.roads > 1) return std::make_unique<ParallelRoads>(traffic, step_s, random);
  return std::make_unique<RoadFleet>(traffic, step_s, random);
}

double SpeedLimitMps(Motion motion) {
  constexpr auto kLimitsMps = std::to_array<double>({350, 450, 20, 40, 60, 40, 3});
  static_assert(kLimitsMps.size() == kMotionNames.size());
  return kLimitsMps.at(static_cast<std::size_t>(motion));
}

}  // namespace radartrack::simulation
