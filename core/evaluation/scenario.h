#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/geometry/coordinates.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

// The targets. They move over a flat Earth, in a disc around the origin.
struct Traffic {
  Motion motion = Motion::kAir;
  // How many there are at a time. A road holds only as many as have room.
  std::uint32_t targets = 20;
  // The disc's radius, or the length of the road, which runs north from the origin.
  double radius_m = 100'000;
  // Whether targets turn back at the edge. If not, a new one enters for each that leaves.
  bool confined = false;
  // If set, targets also vanish anywhere after about this long, and new ones appear anywhere.
  std::optional<double> mean_lifetime_s;
  // Further targets, in groups of three that meet at shallow angles: the first group over the
  // origin, and the second due north of it. A road has none.
  std::uint32_t crossing_groups = 0;
  // Whether aircraft fly at altitudes, and climb and descend. If not, every z is zero.
  bool heights = false;
  double shared_code_share = 0;   // The share of targets whose Mode A code is 7000.
  double code_changes_per_s = 0;  // For each target.
};

// What a sensor's plots say of height: kElevation is a z in Cartesian plots.
enum class HeightReport : std::uint8_t { kNone, kElevation, kAltitude };
// Who a sensor's plots say they are: kModeS gives the address, the code and the callsign.
enum class IdentityReport : std::uint8_t { kNone, kModeS };

struct SimulatedSensor {
  std::string id = "main";
  Vector3 position_m;
  bool rotating = true;
  double scan_period_s = 4;
  double max_range_m = 100'000;  // Over the ground.
  double delay_s = 0;            // From a plot's time to its place in the output.

  // Cartesian plots have `sigma_range_m` on x and y, and `sigma_altitude_m` on z.
  bool cartesian = false;
  double sigma_range_m = 30;
  double sigma_azimuth_deg = 0.08;
  HeightReport height = HeightReport::kNone;
  double sigma_elevation_deg = 0.2;
  double sigma_altitude_m = 15;
  std::optional<double> sigma_range_rate_mps;  // If set, plots have a range rate.
  IdentityReport identity = IdentityReport::kNone;
  double garble_probability = 0;  // That one bit of a plot's code is wrong; likewise its address.

  double detection_probability = 0.9;
  // The correlation of one look's miss with the next one's: from 0, up to 1 for long bursts.
  double miss_correlation = 0;
  double false_plots_per_scan = 0;        // On average, spread evenly over the ground.
  std::optional<double> clutter_range_m;  // How far they spread. By default, `max_range_m`.
  std::uint32_t clutter_patches = 0;      // Small fixed areas, each with two false plots a scan.
};

// All that decides a simulation.
struct Scenario {
  Traffic traffic;
  std::vector<SimulatedSensor> sensors = std::vector<SimulatedSensor>(1);
  double duration_s = 300;  // Rounded up to whole scans of the first sensor. It may be infinite.
  std::uint64_t seed = 1;
  double cutoff_m = 1000;  // How far from its target a track stops counting as that target's.
};

// The configuration that tells a tracker the truth about the scenario's sensors and motion.
SceneConfig SceneConfigFor(const Scenario& scenario);

// The load on which speed is measured: aircraft that stay in coverage, one to 25 square kilometres
// however many there are, seen each second with 90% detection and a tenth as many false plots.
Scenario StandardLoad(std::uint32_t targets, bool rotating);

struct ReadyScenario {
  std::string_view name;
  std::string_view description;
  Scenario scenario;
};

const std::vector<ReadyScenario>& ReadyScenarios();

// One of ReadyScenarios. Throws std::invalid_argument, listing the names, if there is none.
Scenario NamedScenario(std::string_view name, std::uint64_t seed = 1);

}  // namespace radartrack
