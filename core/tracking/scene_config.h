#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/geometry/coordinates.h"

namespace radartrack {

// The longest sensor id, callsign or name, in bytes.
inline constexpr std::size_t kMaxNameBytes = 64;

// A class of target. As a setting, it says what most targets are, and sets the defaults of the
// options that have none of their own.
enum class Motion : std::uint8_t { kAir, kAgile, kSea, kGround, kRoad, kDrone, kPeople };
enum class FilterKind : std::uint8_t { kAlphaBetaGamma, kAlphaBeta, kAlpha, kKalman };
enum class Confirmation : std::uint8_t { kExistence, kMOfN };

// Where a sensor's x and y point. All but the first are its own axes.
enum class Axes : std::uint8_t { kEastNorth, kRightForward, kForwardLeft, kForwardRight };

// The names used in files, in the order of the enumerators.
inline constexpr auto kMotionNames =
    std::to_array<std::string_view>({"air", "agile", "sea", "ground", "road", "drone", "people"});
inline std::string_view Name(Motion kind) {
  return kMotionNames.at(static_cast<std::size_t>(kind));
}
inline constexpr auto kFilterKindNames =
    std::to_array<std::string_view>({"alpha-beta-gamma", "alpha-beta", "alpha", "kalman"});
inline constexpr auto kConfirmationNames = std::to_array<std::string_view>({"existence", "m-of-n"});
inline constexpr auto kAxesNames = std::to_array<std::string_view>(
    {"east-north", "right-forward", "forward-left", "forward-right"});

struct TrackerOptions {
  // If unset, each sensor's is found from its scan, reach and noise, and from its targets.
  std::optional<Motion> motion;
  FilterKind filter = FilterKind::kAlphaBetaGamma;
  // Bounds the search for a new track's second plot.
  std::optional<double> max_speed_mps;
  // A track is not confirmed until it has been this fast.
  double min_speed_mps = 0;

  // The manoeuvre noise of a quiet target. Each track raises its own from there when `adaptive`.
  std::optional<double> manoeuvre_noise_mps2;
  bool adaptive = true;
  // One index for every track, axis and interval, in place of the two options above.
  std::optional<double> tracking_index;
  // The Mahalanobis distance at which the gate ends.
  std::optional<double> gate_sigmas;

  // Under `kMOfN`, `confirm_hits` plots in a track's first `confirm_looks` looks confirm it, and
  // `lose_misses` misses in a row lose it.
  Confirmation confirmation = Confirmation::kExistence;
  std::uint32_t confirm_hits = 3;
  std::uint32_t confirm_looks = 4;
  std::uint32_t lose_misses = 3;
  // How long after its last plot a lost track may return.
  std::optional<double> max_lost_s;

  // How far behind the newest plot another may arrive and still be tracked.
  std::optional<double> reorder_window_s;
  // Whether to accept sensors that are not listed. By default, only if none is.
  std::optional<bool> discover_sensors;
  std::uint32_t max_tracks = 1'000'000;
  std::uint32_t max_sensors = 256;

  // The longest that the scene waits for a sensor whose plots trail the others'.
  std::optional<double> max_lag_s;
  // Whether a sensor whose clock steps, or is far off, is re-timed. If not, its plots are dropped.
  bool retime = true;
  // How long a server lets a live scene's input pause before it runs the time on by itself.
  std::optional<double> tick_after_s;
  // These two stand for each sensor that does not give its own.
  std::optional<double> scan_period_s;
  std::optional<bool> grouping;
  // Whether to estimate the biases that sensors do not give.
  bool calibrate = true;
  // Whether to learn the noises and detection probabilities that sensors do not give.
  bool learn_noise = true;
  // Whether to set aside range rates that contradict the ranges.
  bool check_range_rates = true;
  // Whether to keep split plots and reflections off the picture.
  bool suppress_ghosts = true;
  // Whether a lost track returns only where its own motion could have taken it.
  bool limit_returns = true;
  // Whether an ADS-B or AIS report goes to the track that has its address, and to no other.
  bool pair_by_address = true;
  // How long a track with an address is kept once it has left the picture, so that it can return
  // with its id. By default two hours, unless `max_lost_s` is stated.
  std::optional<double> max_silent_s;
  // Whether to keep furniture, walls and barriers off the picture, by their range rates.
  bool suppress_scenery = true;
  // How long a person or a vehicle that has stopped stays on the picture with no plot. By default a
  // minute, unless `max_lost_s` is stated.
  std::optional<double> max_still_s;

  bool operator==(const TrackerOptions&) const = default;
};

// Azimuths from `from_deg` clockwise to `to_deg`, measured from the sensor's heading.
struct Sector {
  double from_deg = 0;
  double to_deg = 360;

  bool operator==(const Sector&) const = default;
};

// What is unset is estimated from the data or taken from the motion preset.
struct SensorConfig {
  std::string id;
  // At most one of these two. A radar with neither is tracked on its own, in its own frame.
  std::optional<Vector3> position_m;
  std::optional<GeodeticPoint> site;
  // Where its azimuth zero points, clockwise from north.
  double heading_deg = 0;

  std::optional<bool> rotating;
  // One turn, or the interval between a staring sensor's frames.
  std::optional<double> scan_period_s;
  // How much later than other sensors' its plots arrive. It widens the reorder window.
  double delay_s = 0;

  std::optional<double> sigma_range_m;
  std::optional<double> sigma_azimuth_deg;
  std::optional<double> sigma_elevation_deg;
  std::optional<double> sigma_altitude_m;
  std::optional<double> sigma_position_m;  // Of Cartesian and geodetic plots, on each axis.
  std::optional<double> sigma_range_rate_mps;
  std::optional<double> detection_probability;

  double min_range_m = 0;
  std::optional<double> max_range_m;
  std::optional<Sector> sector;

  // Measured minus true. Time is relative to the first sensor.
  std::optional<double> range_bias_m;
  std::optional<double> azimuth_bias_deg;
  std::optional<double> time_bias_s;

  // Whether a target may give many plots in a look, which are then taken as one.
  std::optional<bool> grouping;
  // Plots that state a lower strength are passed over.
  std::optional<double> min_strength_db;
  // Whether its range rates are positive when the target approaches.
  bool range_rate_reversed = false;
  // Its range rates fold into plus or minus this.
  std::optional<double> range_rate_fold_mps;
  // The axes of its Cartesian plots. Its own axes start at its place, and turn with its heading.
  Axes axes = Axes::kEastNorth;
  // How far it looks down from the horizontal. A tilted sensor's plots are in its own axes.
  double tilt_deg = 0;

  bool operator==(const SensorConfig&) const = default;
};

// An area in which no track starts. Tracks that enter it go on.
struct NoStartZone {
  std::vector<Vector2> polygon_m;

  bool operator==(const NoStartZone&) const = default;
};

// An area, with its corners in one of two forms.
struct Zone {
  std::string name;
  std::vector<Vector2> polygon_m;
  std::vector<Vector2> polygon_deg;  // x is the longitude and y the latitude, as in GeoJSON.

  bool operator==(const Zone&) const = default;
};

// Which tracks a zone or a line heeds. A track with no height is within any bounds on height.
struct TargetBounds {
  std::optional<double> min_height_m;
  std::optional<double> max_height_m;
  std::optional<double> min_speed_mps;
  std::optional<double> max_speed_mps;
  std::vector<Motion> classes;  // If empty, all.

  bool operator==(const TargetBounds&) const = default;
};

// An area that raises events, with its corners in one of the two forms of a Zone.
struct EventZone {
  std::string name;
  std::vector<Vector2> polygon_m;
  std::vector<Vector2> polygon_deg;
  TargetBounds bounds;
  std::optional<double> dwell_s;  // A track that is inside for so long raises EventKind::kStayed.

  bool operator==(const EventZone&) const = default;
};

// A line of one or more straight pieces, whose crossings are events.
struct EventLine {
  std::string name;
  std::vector<Vector2> points_m;
  std::vector<Vector2> points_deg;
  TargetBounds bounds;

  bool operator==(const EventLine&) const = default;
};

// Two tracks raise an event if they will come within `distance_m` of each other within `time_s`.
struct ApproachLimits {
  double distance_m = 0;
  double time_s = 0;

  bool operator==(const ApproachLimits&) const = default;
};

// One independent picture's settings. The default tracks whatever it is given.
struct SceneConfig {
  TrackerOptions tracker;
  // Where x = y = 0 is. By default, the first site that the scene learns of. The height is unused.
  std::optional<GeodeticPoint> origin;
  std::vector<SensorConfig> sensors;
  std::vector<NoStartZone> no_start_zones;
  std::vector<Zone> start_zones;  // If there are any, tracks start only inside them.
  std::vector<EventZone> zones;
  std::vector<EventLine> lines;
  std::optional<ApproachLimits> approach;

  bool operator==(const SceneConfig&) const = default;
};

struct ConfigError {
  std::string key;      // As in scene.toml: "tracker.max_speed_mps", "sensor[1].scan_period_s".
  std::string problem;  // The value and the rule: "is -4, but must be from 0.001 to 3600".
};

// The first rule that `config` breaks.
std::optional<ConfigError> Validate(const SceneConfig& config);

}  // namespace radartrack
