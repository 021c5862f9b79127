#include "radartrack/core/evaluation/simulation/scenario_check.h"

#include <algorithm>
#include <stdexcept>

namespace radartrack::simulation {
namespace {

void Require(bool holds, const char* rule) {
  if (!holds) throw std::invalid_argument(rule);
}

void CheckSensor(const SimulatedSensor& sensor, const Scenario& scenario) {
  // An ADS-B receiver's configuration states no period, so Validate has not seen it.
  Require(sensor.scan_period_s >= 0.001, "scan_period_s must be at least 0.001");
  Require(!sensor.geodetic || (sensor.kind == SimulatedKind::kAdsb && scenario.origin),
          "geodetic plots need ADS-B and an origin");
  Require(sensor.velocity_mps == Vector2{} ||
              (scenario.sensors.size() == 1 && !sensor.rotating &&
               sensor.kind == SimulatedKind::kRadar && !scenario.origin),
          "a sensor that moves must be the only one, a staring radar on a flat Earth");
  Require(sensor.cartesian || !sensor.own_axes, "own_axes needs Cartesian plots");
  Require(sensor.own_axes || (sensor.heading_deg == 0 && sensor.tilt_deg == 0),
          "heading_deg and tilt_deg need own_axes");
  if (const auto& scattering = sensor.scattering) {
    Require(scattering->points > 0 || scattering->metres_per_plot,
            "scattering needs points or metres_per_plot");
    Require(scattering->metres_per_plot.value_or(1) >= 0.01,
            "metres_per_plot must be at least 0.01");
  }
  for (const Reflector& reflector : sensor.reflectors) {
    Require(reflector.from_m != reflector.to_m, "a reflector's two ends must differ");
  }
}

}  // namespace

void CheckScenario(const Scenario& scenario) {
  Require(!scenario.sensors.empty(), "a scenario needs a sensor");
  Require(scenario.duration_s > 0, "the duration must be above 0");
  Require(scenario.traffic.radius_m > 0, "the radius must be above 0");
  Require(std::ranges::is_sorted(scenario.traffic.planned, {}, &PlannedTarget::appears_s),
          "planned targets must be listed in the order in which they appear");
  if (const auto error = Validate(SceneConfigFor(scenario))) {
    throw std::invalid_argument(error->key + " " + error->problem);
  }
  for (const SimulatedSensor& sensor : scenario.sensors) CheckSensor(sensor, scenario);
}

}  // namespace radartrack::simulation
