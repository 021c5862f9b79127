#include <algorithm>
#include <cmath>

#include "radartrack/core/evaluation/scenario.h"
#include "radartrack/core/geometry/plane.h"

namespace radartrack {
namespace {

// NamedScenario would search the list that this file is still making.
Scenario CleanScenario(std::string_view name) {
  return std::ranges::find(ReadyScenarios(), name, &ReadyScenario::name)->scenario;
}

// Along both verges of each road.
std::vector<Vector3> RoadsidePosts(const Traffic& traffic) {
  constexpr double kVergeM = 9;
  constexpr int kPostSpacingM = 25;
  std::vector<Vector3> posts_m;
  for (std::uint32_t road = 0; road < traffic.roads; ++road) {
    for (int y_m = kPostSpacingM; y_m < traffic.radius_m; y_m += kPostSpacingM) {
      for (const double side_m : {-kVergeM, kVergeM}) {
        posts_m.push_back({road * kRoadSpacingM + side_m, static_cast<double>(y_m), 0});
      }
    }
  }
  return posts_m;
}

Scenario PointCloud() {
  const Traffic traffic{.motion = Motion::kRoad, .targets = 8, .radius_m = 150, .extended = true};
  return {.traffic = traffic,
          .sensors = {{.rotating = false,
                       .scan_period_s = 0.1,
                       .max_range_m = 160,
                       .sigma_range_m = 0.15,
                       .sigma_azimuth_deg = 0.4,
                       .sigma_range_rate_mps = 0.12,
                       .false_plots_per_scan = 3,
                       .scattering = Scattering{.points = 5, .metres_per_plot = 1.5},
                       .posts_m = RoadsidePosts(traffic)}},
          .duration_s = 60,
          .cutoff_m = 5};
}

Scenario LongShips() {
  Scenario scenario = CleanScenario("harbour");
  scenario.traffic.targets = 24;
  scenario.traffic.extended = true;
  scenario.traffic.moored_pairs = 4;
  scenario.sensors[0].scattering = Scattering{.metres_per_plot = 25};
  return scenario;
}

Scenario People() {
  constexpr double kDepthM = 9;
  constexpr double kWallM = kRoomWidthShare * kDepthM / 2;
  return {
      .traffic = {.motion = Motion::kPeople, .targets = 3, .radius_m = kDepthM, .extended = true},
      .sensors = {{.rotating = false,
                   .scan_period_s = 0.1,
                   .max_range_m = 15,
                   .sigma_range_m = 0.05,
                   .sigma_azimuth_deg = 1.5,
                   .sigma_range_rate_mps = 0.1,
                   .detection_probability = 0.7,
                   .false_plots_per_scan = 2,
                   .scattering = Scattering{.points = 50, .limb_speed_share = 0.35},
                   .min_range_rate_mps = 0.12,
                   .reflectors = {{{-kWallM, 0}, {-kWallM, kDepthM}, 0.06},
                                  {{kWallM, 0}, {kWallM, kDepthM}, 0.06},
                                  {{-kWallM, kDepthM}, {kWallM, kDepthM}, 0.1}}}},
      .duration_s = 60,
      .cutoff_m = 1};
}

Scenario Sitting() {
  constexpr BodySize kPerson{0.3, 0.45};
  Scenario scenario = People();
  scenario.traffic.planned = {{0, {-2, 1}, 30, 0.9, 0, kPerson, 4, 45},
                              {6, {2.5, 1}, 350, 0.8, 0, kPerson, 9, 35},
                              {15, {-2.5, 7}, 170, 1, 0, kPerson, 18, 20}};
  scenario.sensors[0].reflectors.clear();
  scenario.sensors[0].sigma_range_rate_mps = 0.05;
  return scenario;
}

Scenario TwoInARoom() {
  Scenario scenario = People();
  scenario.traffic.targets = 2;
  SimulatedSensor radar{.rotating = false,
                        .max_range_m = 12,
                        .cartesian = true,
                        .sigma_range_m = 0.08,
                        .height = HeightReport::kElevation,
                        .sigma_altitude_m = 0.15,
                        .sigma_range_rate_mps = 0.02,
                        .detection_probability = 0.7,
                        .false_plots_per_scan = 1,
                        .scattering = Scattering{.points = 25, .limb_speed_share = 0.35},
                        .barriers = {{{-3.6, 2}, {-3.6, 4}, 12}, {{3.7, 6}, {3.7, 6.1}, 1}},
                        .own_axes = true,
                        .tilt_deg = 20};
  scenario.sensors = {radar, radar};
  scenario.sensors[0].id = "door";
  scenario.sensors[0].position_m = {0, 0, 2};
  scenario.sensors[0].scan_period_s = 0.1;
  scenario.sensors[1].id = "window";
  scenario.sensors[1].position_m = {3, 9, 2.4};
  scenario.sensors[1].scan_period_s = 0.055;
  scenario.sensors[1].heading_deg = 210;
  return scenario;
}

Scenario Driving() {
  constexpr BodySize kCar{4.5, 1.8};
  Scenario scenario = PointCloud();
  scenario.duration_s = 20;
  scenario.traffic.planned = {{0, {0, 40}, 0, 21, 0, kCar},
                              {0, {-3.5, 10}, 0, 25, 0, {12, 2.5}},
                              {0, {-9, 300}, 180, 18, 0, kCar},
                              {0, {-9, 520}, 180, 22, 0, kCar}};
  scenario.traffic.targets = 4;
  SimulatedSensor& radar = scenario.sensors[0];
  radar.posts_m.clear();
  radar.barriers = {{{3.5, -200}, {3.5, 600}, 500}, {{-14, -200}, {-14, 600}, 150}};
  radar.velocity_mps = {0, 20};
  return scenario;
}

// Primary radars around traffic that fills a disc of this radius.
std::vector<SimulatedSensor> MisalignedRadars(double radius_m) {
  std::vector<SimulatedSensor> radars = {
      {.id = "west", .position_m = {-0.4, 0.1}, .scan_period_s = 4, .bias = {180, 0.45, 0}},
      {.id = "east", .position_m = {0.35, 0.25}, .scan_period_s = 6, .bias = {-320, -0.7, 0.6}},
      {.id = "south", .position_m = {0.05, -0.4}, .scan_period_s = 5, .bias = {90, 0.3, -0.4}}};
  for (SimulatedSensor& radar : radars) {
    radar.position_m.x = std::round(radar.position_m.x * radius_m);
    radar.position_m.y = std::round(radar.position_m.y * radius_m);
    radar.max_range_m = std::round(1.25 * radius_m);
    radar.false_plots_per_scan = 10;
  }
  return radars;
}

SimulatedSensor AdsbSensor(double max_range_m, double equipped_share) {
  return {.id = "adsb",
          .scan_period_s = 1,
          .max_range_m = max_range_m,
          .sigma_range_m = 15,
          .identity = IdentityReport::kModeS,
          .kind = SimulatedKind::kAdsb,
          .equipped_share = equipped_share};
}

Scenario Misaligned() {
  return {.traffic = {.targets = 40, .radius_m = 120e3, .mean_lifetime_s = 1500},
          .sensors = MisalignedRadars(120e3),
          .duration_s = 600};
}

Scenario Drifting() {
  Scenario scenario = Misaligned();
  scenario.sensors[1].drift_per_hour = {200, 0.4, 0.5};
  scenario.duration_s = 1800;
  return scenario;
}

Scenario Adsb() {
  SimulatedSensor receiver = AdsbSensor(200e3, 1);
  receiver.height = HeightReport::kAltitude;
  receiver.geodetic = true;
  return {.traffic = {.targets = 40, .radius_m = 200e3, .mean_lifetime_s = 1500, .heights = true},
          .sensors = {receiver},
          .origin = GeodeticPoint{52, 5}};
}

Scenario WithAdsb() {
  Scenario scenario = Misaligned();
  scenario.sensors = {{.max_range_m = 120e3, .false_plots_per_scan = 10, .bias = {250, -0.6, 0}},
                      AdsbSensor(120e3, 2.0 / 3)};
  return scenario;
}

// A wall at an azimuth and a distance from the origin, which faces towards `facing_deg`.
Reflector BuildingAt(double azimuth_deg, double distance_m, double facing_deg, double width_m) {
  const Vector2 centre_m = distance_m * Direction(azimuth_deg);
  const Vector2 half_m = width_m / 2 * Clockwise(Direction(facing_deg));
  return {centre_m - half_m, centre_m + half_m, 0.6};
}

Scenario Ghosts() {
  Scenario scenario = CleanScenario("terminal");
  SimulatedSensor& radar = scenario.sensors[0];
  radar.false_plots_per_scan = 0;
  radar.clutter_patches = 0;
  radar.reflectors = {BuildingAt(40, 450, 250, 110), BuildingAt(165, 800, 320, 160),
                      BuildingAt(280, 600, 60, 150)};
  radar.split_probability = 0.04;
  return scenario;
}

}  // namespace

Scenario PointCloudLoad(std::uint32_t objects, std::uint32_t points) {
  constexpr std::uint32_t kObjectsPerRoad = 8;
  constexpr double kRoadLengthM = 300;
  Scenario scenario = PointCloud();
  Traffic& traffic = scenario.traffic;
  traffic.targets = objects;
  traffic.radius_m = kRoadLengthM;
  traffic.roads = std::max(1U, (objects + kObjectsPerRoad - 1) / kObjectsPerRoad);

  SimulatedSensor& radar = scenario.sensors[0];
  const double middle_m = (traffic.roads - 1) * kRoadSpacingM / 2;
  const double reach_m = std::round(std::hypot(middle_m + kRoadSpacingM, kRoadLengthM));
  radar.position_m.x = middle_m;
  // The same noise across the beam at the edge keeps the clouds' shapes the same at any size.
  radar.sigma_azimuth_deg *= radar.max_range_m / reach_m / 2;
  radar.max_range_m = reach_m;
  radar.detection_probability = 0.95;
  radar.scattering = Scattering{.points = static_cast<std::uint32_t>(std::lround(points / 0.95))};
  radar.false_plots_per_scan *= traffic.roads;
  radar.posts_m = RoadsidePosts(traffic);
  scenario.duration_s = 10;
  return scenario;
}

Scenario MisalignedLoad(std::uint32_t aircraft) {
  Scenario scenario = StandardLoad(aircraft, /*rotating=*/true);
  const SimulatedSensor standard = scenario.sensors[0];
  const double radius_m = scenario.traffic.radius_m;
  scenario.sensors = MisalignedRadars(radius_m);
  for (SimulatedSensor& radar : scenario.sensors) {
    // As with the noise, an azimuth bias moves a plot at the edge equally far at any size.
    constexpr double kRadiusOfStatedBiasesM = 120e3;
    radar.bias.azimuth_deg *= std::min(1.0, kRadiusOfStatedBiasesM / radius_m);
    radar.sigma_azimuth_deg = standard.sigma_azimuth_deg;
    radar.false_plots_per_scan = standard.false_plots_per_scan;
  }
  scenario.sensors.push_back(AdsbSensor(standard.max_range_m, 2.0 / 3));
  scenario.duration_s = 120;
  return scenario;
}

Scenario WithoutFaults(Scenario scenario) {
  for (SimulatedSensor& sensor : scenario.sensors) {
    sensor.bias = sensor.drift_per_hour = {};
    sensor.scattering.reset();
    sensor.min_range_rate_mps = 0;
    sensor.posts_m.clear();
    sensor.barriers.clear();
    sensor.reflectors.clear();
    sensor.split_probability = 0;
  }
  return scenario;
}

const std::vector<ReadyScenario>& RoughScenarios() {
  static const std::vector<ReadyScenario> kScenarios = {
      {"point-cloud", "cars and lorries of many points, and roadside posts", PointCloud()},
      {"long-ships", "ships with a plot for every 25 m, some side by side", LongShips()},
      {"people", "walkers of tens of points, in a room that reflects them", People()},
      {"misaligned", "three radars with range, azimuth and clock biases", Misaligned()},
      {"drifting", "the same, and one radar's biases drift", Drifting()},
      {"adsb", "ADS-B alone, in latitude and longitude", Adsb()},
      {"with-adsb", "a misaligned radar, and ADS-B from two aircraft in three", WithAdsb()},
      {"ghosts", "a secondary radar with three reflectors and split plots", Ghosts()},
      {"sitting", "people who walk in, keep still for a while, and walk on", Sitting()},
      {"two-in-a-room", "a furnished room on two tilted radars, each in its own axes",
       TwoInARoom()},
      {"driving", "traffic and barriers, from a radar on a car that gives no pose", Driving()},
  };
  return kScenarios;
}

}  // namespace radartrack
