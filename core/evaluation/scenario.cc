#include "radartrack/core/evaluation/scenario.h"

#include <cmath>
#include <numbers>
#include <stdexcept>

#include "radartrack/core/evaluation/simulation/fleet.h"

namespace radartrack {
namespace {

SensorConfig ScanlessConfigFor(const SimulatedSensor& sensor) {
  return {.id = sensor.id,
          .position_m = sensor.position_m,
          .delay_s = sensor.delay_s,
          .sigma_position_m = sensor.sigma_range_m,
          .max_range_m = sensor.max_range_m};
}

SensorConfig SensorConfigFor(const SimulatedSensor& sensor) {
  if (sensor.kind == SimulatedKind::kAdsb) return ScanlessConfigFor(sensor);
  SensorConfig config{.id = sensor.id,
                      .position_m = sensor.position_m,
                      .rotating = sensor.rotating,
                      .scan_period_s = sensor.scan_period_s,
                      .delay_s = sensor.delay_s,
                      .sigma_range_rate_mps = sensor.sigma_range_rate_mps,
                      .detection_probability = sensor.detection_probability,
                      .max_range_m = sensor.max_range_m};
  if (sensor.own_axes) {
    config.axes = Axes::kRightForward;
    config.heading_deg = sensor.heading_deg;
    config.tilt_deg = sensor.tilt_deg;
  }
  if (sensor.cartesian) {
    config.sigma_position_m = sensor.sigma_range_m;
  } else {
    config.sigma_range_m = sensor.sigma_range_m;
    config.sigma_azimuth_deg = sensor.sigma_azimuth_deg;
  }
  if (sensor.height == HeightReport::kElevation && !sensor.cartesian) {
    config.sigma_elevation_deg = sensor.sigma_elevation_deg;
  } else if (sensor.height != HeightReport::kNone) {
    config.sigma_altitude_m = sensor.sigma_altitude_m;
  }
  return config;
}

Scenario Airways() {
  return {.traffic = {.targets = 40, .radius_m = 200e3, .mean_lifetime_s = 1500},
          .sensors = {{.scan_period_s = 4.8, .max_range_m = 200e3, .false_plots_per_scan = 40}},
          .duration_s = 600};
}

Scenario Terminal() {
  return {.traffic = {.targets = 40,
                      .radius_m = 110e3,
                      .mean_lifetime_s = 1500,
                      .heights = true,
                      .shared_code_share = 0.15,
                      .code_changes_per_s = 1.0 / 1200},
          .sensors = {{.max_range_m = 110e3,
                       .height = HeightReport::kAltitude,
                       .identity = IdentityReport::kModeS,
                       .garble_probability = 0.01,
                       .detection_probability = 0.95,
                       .miss_correlation = 0.4,
                       .false_plots_per_scan = 5,
                       .clutter_patches = 2}},
          .duration_s = 600};
}

Scenario TwoRadars() {
  return {.traffic = {.targets = 40, .radius_m = 170e3, .mean_lifetime_s = 1500},
          .sensors = {{.id = "west",
                       .position_m = {-40e3, 15e3, 0},
                       .max_range_m = 140e3,
                       .detection_probability = 0.85,
                       .false_plots_per_scan = 15},
                      {.id = "east",
                       .position_m = {50e3, -25e3, 0},
                       .scan_period_s = 6.2,
                       .max_range_m = 170e3,
                       .delay_s = 1.5,
                       .sigma_range_m = 60,
                       .sigma_azimuth_deg = 0.14,
                       .detection_probability = 0.85,
                       .false_plots_per_scan = 15}},
          .duration_s = 600};
}

Scenario Manoeuvre() {
  return {.traffic = {.motion = Motion::kAgile, .targets = 15, .radius_m = 50e3, .confined = true},
          .sensors = {{.rotating = false,
                       .scan_period_s = 1,
                       .max_range_m = 80e3,
                       .sigma_range_m = 20,
                       .sigma_azimuth_deg = 0.1,
                       .false_plots_per_scan = 10}},
          .cutoff_m = 500};
}

Scenario Crossing() {
  return {.traffic = {.targets = 0, .radius_m = 60e3, .crossing_groups = 8},
          .sensors = {{.scan_period_s = 2,
                       .max_range_m = 60e3,
                       .sigma_azimuth_deg = 0.15,
                       .false_plots_per_scan = 10}},
          .duration_s = 240,
          .cutoff_m = 500};
}

Scenario Clutter() {
  return {.traffic = {.targets = 12, .radius_m = 45e3},
          .sensors = {{.scan_period_s = 2,
                       .max_range_m = 45e3,
                       .sigma_azimuth_deg = 0.15,
                       .detection_probability = 0.7,
                       .false_plots_per_scan = 140,
                       .clutter_patches = 5}},
          .cutoff_m = 500};
}

Scenario Harbour() {
  return {.traffic = {.motion = Motion::kSea, .targets = 40, .radius_m = 9000},
          .sensors = {{.scan_period_s = 2.5,
                       .max_range_m = 9000,
                       .sigma_range_m = 8,
                       .sigma_azimuth_deg = 0.25,
                       .detection_probability = 0.85,
                       .miss_correlation = 0.1,
                       .false_plots_per_scan = 25,
                       .clutter_patches = 3}},
          .duration_s = 600,
          .cutoff_m = 100};
}

Scenario Apron() {
  return {.traffic = {.motion = Motion::kGround,
                      .targets = 20,
                      .radius_m = 2000,
                      .mean_lifetime_s = 600},
          .sensors = {{.scan_period_s = 1,
                       .max_range_m = 2000,
                       .sigma_range_m = 3,
                       .sigma_azimuth_deg = 0.15,
                       .detection_probability = 0.95,
                       .miss_correlation = 0.4,
                       .false_plots_per_scan = 3}},
          .cutoff_m = 40};
}

Scenario Road() {
  return {.traffic = {.motion = Motion::kRoad, .targets = 12, .radius_m = 200},
          .sensors = {{.rotating = false,
                       .scan_period_s = 0.05,
                       .max_range_m = 200,
                       .sigma_range_m = 0.25,
                       .sigma_azimuth_deg = 0.3,
                       .sigma_range_rate_mps = 0.15,
                       .false_plots_per_scan = 3}},
          .duration_s = 30,
          .cutoff_m = 3};
}

Scenario Drones() {
  return {.traffic = {.motion = Motion::kDrone,
                      .targets = 8,
                      .radius_m = 1500,
                      .mean_lifetime_s = 120,
                      .heights = true},
          .sensors = {{.rotating = false,
                       .scan_period_s = 0.1,
                       .max_range_m = 1500,
                       .sigma_range_m = 2,
                       .sigma_azimuth_deg = 0.5,
                       .height = HeightReport::kElevation,
                       .sigma_elevation_deg = 1,
                       .sigma_range_rate_mps = 0.3,
                       .detection_probability = 0.8,
                       .miss_correlation = 0.2,
                       .false_plots_per_scan = 4}},
          .duration_s = 60,
          .cutoff_m = 30};
}

}  // namespace

SceneConfig SceneConfigFor(const Scenario& scenario) {
  SceneConfig config{.origin = scenario.origin};
  config.tracker.motion = scenario.traffic.motion;
  config.tracker.max_speed_mps = simulation::SpeedLimitMps(scenario.traffic.motion);
  for (const SimulatedSensor& sensor : scenario.sensors) {
    config.sensors.push_back(SensorConfigFor(sensor));
    if (!sensor.posts_m.empty()) config.tracker.min_speed_mps = 1;
  }
  return config;
}

Scenario StandardLoad(std::uint32_t targets, bool rotating) {
  constexpr double kAreaPerTargetM2 = 25e6;
  constexpr double kRoomToTurnM = 50e3;
  // The same noise across the beam at the edge keeps gates, and so crowding, the same at any size.
  constexpr double kSigmaAzimuthTimesRadius = 0.02 * 280e3;
  const double radius_m =
      std::round(std::sqrt(std::fmax(targets, 100) * kAreaPerTargetM2 / std::numbers::pi));
  return {.traffic = {.targets = targets, .radius_m = radius_m, .confined = true},
          .sensors = {{.rotating = rotating,
                       .scan_period_s = 1,
                       .max_range_m = radius_m + kRoomToTurnM,
                       .sigma_azimuth_deg = kSigmaAzimuthTimesRadius / radius_m,
                       .false_plots_per_scan = targets / 10.0,
                       .clutter_range_m = radius_m}},
          .duration_s = 60,
          .cutoff_m = 500};
}

const std::vector<ReadyScenario>& ReadyScenarios() {
  static const std::vector<ReadyScenario> kScenarios = {
      {"terminal", "airliners with Mode S, callsigns and altitudes, out to 110 km", Terminal()},
      {"airways", "airliners on a primary radar, out to 200 km", Airways()},
      {"two-radars", "airliners on two radars that overlap, one of them delayed", TwoRadars()},
      {"manoeuvre", "turns of 2 to 6 g on a staring radar", Manoeuvre()},
      {"crossing", "groups that meet at shallow angles", Crossing()},
      {"clutter", "70% detection among 150 false plots a turn", Clutter()},
      {"harbour", "ships, many of them moored", Harbour()},
      {"apron", "aircraft that taxi and stop, on a surface radar", Apron()},
      {"road", "four lanes of cars on a 20 Hz radar with range rate", Road()},
      {"drones", "drones on a 10 Hz radar with elevation and range rate", Drones()},
  };
  return kScenarios;
}

Scenario NamedScenario(std::string_view name, std::uint64_t seed) {
  if (name == "random") return RandomScenario(seed);
  std::string message = "there is no scenario \"" + std::string(name) + "\"; choose from";
  for (const auto* list : {&ReadyScenarios(), &RoughScenarios()}) {
    for (const ReadyScenario& ready : *list) {
      if (ready.name == name) {
        Scenario scenario = ready.scenario;
        scenario.seed = seed;
        return scenario;
      }
      message.append(" ").append(ready.name);
    }
  }
  throw std::invalid_argument(message + " random");
}

}  // namespace radartrack
