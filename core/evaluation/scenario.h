#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/evaluation/truth.h"
#include "radartrack/core/geometry/coordinates.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

// A target that holds one speed and one rate of turn from the time when it appears, but for a stop.
struct PlannedTarget {
  double appears_s = 0;
  Vector3 position_m;
  double heading_deg = 0;  // Clockwise from north.
  double speed_mps = 0;
  double turn_rate_degps = 0;
  BodySize size;
  // If set, it brakes at this time, and sets off again `stop_length_s` later.
  std::optional<double> stops_s;
  double stop_length_s = 0;
};

// The targets. They move over the map, in a disc around the origin.
struct Traffic {
  Motion motion = Motion::kAir;
  // How many there are at a time. A road holds only as many as have room.
  std::uint32_t targets = 20;
  // The disc's radius, or the length of the road or of people's room, which run north from the
  // origin.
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

  // Whether ships, vehicles and people have a length and a width. If not, they are points.
  bool extended = false;
  std::uint32_t moored_pairs = 0;  // Further ships, which lie side by side.
  // Roads that share the targets. Each further one lies kRoadSpacingM to the east.
  std::uint32_t roads = 1;

  // If there are any, these are the targets. They are listed in the order in which they appear.
  std::vector<PlannedTarget> planned;
};

inline constexpr double kRoomWidthShare = 0.7;  // Of its length.
inline constexpr double kRoadSpacingM = 40;

// What a sensor's plots say of height: kElevation is a z in Cartesian plots.
enum class HeightReport : std::uint8_t { kNone, kElevation, kAltitude };
// Who a sensor's plots say they are: kModeS gives the address, the code and the callsign.
enum class IdentityReport : std::uint8_t { kNone, kModeS };

// An ADS-B receiver has no scan. Each aircraft reports on its own, about every `scan_period_s`,
// with `sigma_range_m` on x and y. Clutter, scattering and ghosts are a radar's alone.
enum class SimulatedKind : std::uint8_t { kRadar, kAdsb };

// Measured minus true. Range and azimuth are those of polar plots.
struct SimulatedBias {
  double range_m = 0;
  double azimuth_deg = 0;
  double time_s = 0;

  bool operator==(const SimulatedBias&) const = default;
};

// How a radar resolves a target into many plots, each of which it detects or misses on its own.
struct Scattering {
  std::uint32_t points = 0;               // Anywhere on the body, drawn anew for each scan.
  std::optional<double> metres_per_plot;  // Also one in each such stretch of its length.
  double limb_speed_share = 0;            // The sigma of a point's speed, as a share of the body's.
};

// An upright wall. A target's mirror image gives plots where the radar sees it in the wall.
struct Reflector {
  Vector2 from_m;
  Vector2 to_m;
  double probability = 0.5;  // For each look at the target, or at each of its points.
};

// A fixed line, such as a kerb or a sofa, that gives plots from anywhere along it.
struct Barrier {
  Vector2 from_m;
  Vector2 to_m;
  std::uint32_t points = 0;  // For each scan. Each is detected as a target is.
};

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

  SimulatedKind kind = SimulatedKind::kRadar;
  double equipped_share = 1;  // Of aircraft, with ADS-B.
  bool geodetic = false;      // Whether ADS-B gives latitude and longitude. It needs an origin.

  // No configuration states these. The plots still come in the order of their true times.
  SimulatedBias bias;
  SimulatedBias drift_per_hour;

  std::optional<Scattering> scattering;
  double min_range_rate_mps = 0;  // Slower plots are removed, as by a moving target indicator.
  std::vector<Vector3> posts_m;   // Fixed echoes, each detected as a target is.
  std::vector<Reflector> reflectors;
  double split_probability = 0;  // Of a second plot, a beam's width beside its target.
  std::vector<Barrier> barriers;

  // Whether Cartesian plots are to its right, ahead of it and above it, as it is turned and tilted.
  bool own_axes = false;
  double heading_deg = 0;
  double tilt_deg = 0;  // Downwards.
  // A scenario's only sensor may be on a vehicle, if it stares. It gives no poses, so its plots and
  // the truth are relative to it.
  Vector2 velocity_mps;
};

// All that decides a simulation.
struct Scenario {
  Traffic traffic;
  std::vector<SimulatedSensor> sensors = std::vector<SimulatedSensor>(1);
  double duration_s = 300;  // Rounded up to whole scans of the first sensor. It may be infinite.
  std::uint64_t seed = 1;
  double cutoff_m = 1000;  // How far from its target a track stops counting as that target's.
  // Places the scene on WGS 84, as SceneConfig's does. Without it the Earth is flat.
  std::optional<GeodeticPoint> origin;
};

// The configuration that tells a tracker the truth about the scenario's sensors and motion, but
// for their biases and reflectors.
SceneConfig SceneConfigFor(const Scenario& scenario);

// The load on which speed is measured: aircraft that stay in coverage, one to 25 square kilometres
// however many there are, seen each second with 90% detection and a tenth as many false plots.
Scenario StandardLoad(std::uint32_t targets, bool rotating);

// Vehicles of about `points` points a frame at 10 Hz, eight to a road however many there are.
Scenario PointCloudLoad(std::uint32_t objects, std::uint32_t points = 50);

// Aircraft as dense as the standard load's, on three misaligned radars. Two in three have ADS-B.
Scenario MisalignedLoad(std::uint32_t aircraft);

// A scene of air, sea, road, people or drones, by turns. Its radar's period, reach, noise and
// clutter are drawn from the seed, as are the sizes and speeds of its two to eight targets, which
// keep apart.
Scenario RandomScenario(std::uint64_t seed);

// The same targets on the same paths, with no bias, ghost or scenery, and one plot a look for each.
Scenario WithoutFaults(Scenario scenario);

struct ReadyScenario {
  std::string_view name;
  std::string_view description;
  Scenario scenario;
};

// Aligned radars, on which a target gives at most one plot a look.
const std::vector<ReadyScenario>& ReadyScenarios();
// Sensors as they really are: with many plots to a target, biases, ghosts, or no scan.
const std::vector<ReadyScenario>& RoughScenarios();

// One of either list, or "random". Throws std::invalid_argument, listing the names, if there is
// none.
Scenario NamedScenario(std::string_view name, std::uint64_t seed = 1);

}  // namespace radartrack
