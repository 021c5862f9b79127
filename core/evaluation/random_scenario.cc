#include <algorithm>
#include <array>
#include <cmath>

#include "radartrack/core/evaluation/scenario.h"
#include "radartrack/core/evaluation/simulation/observer.h"
#include "radartrack/core/evaluation/simulation/planned_fleet.h"
#include "radartrack/core/geometry/plane.h"

namespace radartrack {
namespace {

using simulation::Interval;
using simulation::Random;

constexpr int kDrawsForATarget = 200;

// The bounds within which scenes of one kind are drawn.
struct SceneKind {
  Motion motion = Motion::kAir;
  double rotating_share = 0;
  double range_rate_share = 0;
  Interval period_s;
  Interval reach_m;
  Interval sigma_range_m;
  Interval sigma_azimuth_deg;
  Interval speed_mps;
  double turn_mps2 = 0;  // The hardest turn.
  Interval length_m;     // Zero for point targets.
  double widest_m = 0;
  Interval metres_per_plot;
  double apart_m = 0;  // The least gap between two targets, besides their plots' noise.
};

constexpr auto kSceneKinds = std::to_array<SceneKind>({
    {Motion::kAir,
     0.8,
     0.2,
     {1, 10},
     {40e3, 250e3},
     {15, 80},
     {0.04, 0.2},
     {40, 280},
     4,
     {},
     0,
     {},
     1000},
    {Motion::kSea,
     0.8,
     0,
     {1.2, 4},
     {2e3, 15e3},
     {3, 12},
     {0.1, 0.5},
     {0.3, 20},
     0.1,
     {4, 350},
     45,
     {15, 40},
     80},
    {Motion::kRoad,
     0,
     0.8,
     {0.05, 0.15},
     {80, 200},
     {0.08, 0.3},
     {0.3, 1},
     {1, 25},
     3,
     {0.6, 17},
     2.5,
     {0.5, 1.5},
     4},
    {Motion::kPeople,
     0,
     0.9,
     {0.05, 0.15},
     {7, 15},
     {0.03, 0.1},
     {1, 2.5},
     {0.4, 1.6},
     1,
     {0.2, 0.45},
     0.5,
     {0.012, 0.05},
     0.8},
    {Motion::kDrone, 0.4, 0.6, {0.1, 2}, {500, 4000}, {1, 5}, {0.3, 1}, {1, 25}, 2, {}, 0, {}, 40},
});

// A person behind another takes seconds to tell from an echo, so their scenes are not as short as
// a quick radar's 150 scans.
double DurationS(const SceneKind& kind, const SimulatedSensor& radar) {
  return std::max(150 * radar.scan_period_s, kind.motion == Motion::kPeople ? 30.0 : 0);
}

// Each factor of two within the interval is as likely as any other.
double OfAnyScale(Interval interval, Random& random) {
  return interval.low * std::pow(interval.high / interval.low, random.Unit());
}

SimulatedSensor DrawRadar(const SceneKind& kind, Random& random) {
  const auto draw = [&](Interval interval) {
    return simulation::Rounded(OfAnyScale(interval, random), 1e3);
  };
  SimulatedSensor radar{.rotating = random.Chance(kind.rotating_share),
                        .scan_period_s = draw(kind.period_s),
                        .max_range_m = std::round(draw(kind.reach_m)),
                        .sigma_range_m = draw(kind.sigma_range_m),
                        .sigma_azimuth_deg = draw(kind.sigma_azimuth_deg),
                        .detection_probability = draw({0.7, 0.98}),
                        .false_plots_per_scan = draw({0.2, 20})};
  if (random.Chance(kind.range_rate_share)) radar.sigma_range_rate_mps = draw({0.05, 0.3});
  if (kind.length_m.high > 0 && random.Chance(0.8)) {
    radar.scattering = {.metres_per_plot = draw(kind.metres_per_plot),
                        .limb_speed_share = kind.motion == Motion::kPeople ? 0.3 : 0};
  }
  return radar;
}

PlannedTarget DrawTarget(const SceneKind& kind, const SimulatedSensor& radar, Random& random) {
  const double range_m = random.Radius(radar.max_range_m);
  const Vector2 place_m = range_m * Direction(random.Within({0, 360}));
  PlannedTarget plan{
      .appears_s = std::max(0.0, random.Within({-0.5, 0.5})) * DurationS(kind, radar),
      .position_m = {place_m.x, place_m.y, 0},
      .heading_deg = random.Within({0, 360}),
      .speed_mps = OfAnyScale(kind.speed_mps, random)};
  // Gentle turns are the commonest, and no target spins on the spot.
  const double turn_share = std::pow(random.Within({-1, 1}), 3);
  plan.turn_rate_degps = turn_share * kind.turn_mps2 /
                         std::max(plan.speed_mps, kind.speed_mps.high / 3) / kRadiansPerDegree;
  if (radar.scattering) {
    const double length_m = OfAnyScale(kind.length_m, random);
    plan.size = {length_m, kind.widest_m * std::sqrt(length_m / kind.length_m.high)};
  }
  return plan;
}

// Whether the target stays within the radar's reach, and clear of the radar and of the `others`.
bool KeepsApart(const PlannedTarget& plan, const std::vector<PlannedTarget>& others,
                const SceneKind& kind, const SimulatedSensor& radar) {
  const auto place_m = [](const PlannedTarget& any, double time_s) {
    return Horizontal(simulation::TargetOf(any, time_s - any.appears_s).position_m);
  };
  for (int scan = 0; scan * radar.scan_period_s <= DurationS(kind, radar); ++scan) {
    const double time_s = scan * radar.scan_period_s;
    if (time_s < plan.appears_s) continue;
    const Vector2 own_m = place_m(plan, time_s);
    const double range_m = Length(own_m);
    if (range_m < 0.05 * radar.max_range_m || range_m > 0.95 * radar.max_range_m) return false;
    const double noise_m =
        std::max(radar.sigma_range_m, range_m * radar.sigma_azimuth_deg * kRadiansPerDegree);
    for (const PlannedTarget& other : others) {
      const double gap_m =
          Length(place_m(other, time_s) - own_m) - (plan.size.length_m + other.size.length_m) / 2;
      if (time_s >= other.appears_s && gap_m < kind.apart_m + 4 * noise_m) return false;
    }
  }
  return true;
}

}  // namespace

Scenario RandomScenario(std::uint64_t seed) {
  Random random = Random(seed).Fork().Fork();
  const SceneKind& kind = kSceneKinds[seed % kSceneKinds.size()];
  const SimulatedSensor radar = DrawRadar(kind, random);
  std::vector<PlannedTarget> plans;
  const std::uint32_t wanted = 2 + random.Below(7);
  for (std::uint32_t draw = 0; plans.size() < wanted && draw < wanted * kDrawsForATarget; ++draw) {
    const PlannedTarget plan = DrawTarget(kind, radar, random);
    if (KeepsApart(plan, plans, kind, radar)) plans.push_back(plan);
  }
  std::ranges::stable_sort(plans, {}, &PlannedTarget::appears_s);
  const double far_noise_m = radar.max_range_m * radar.sigma_azimuth_deg * kRadiansPerDegree;
  return {.traffic = {.motion = kind.motion,
                      .targets = static_cast<std::uint32_t>(plans.size()),
                      .radius_m = radar.max_range_m,
                      .extended = radar.scattering.has_value(),
                      .planned = plans},
          .sensors = {radar},
          .duration_s = simulation::Rounded(DurationS(kind, radar), 1e6),
          .seed = seed,
          .cutoff_m = simulation::Rounded(kind.apart_m / 2 + 2 * far_noise_m, 10)};
}

}  // namespace radartrack
