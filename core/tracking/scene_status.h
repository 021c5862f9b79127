#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/core/tracking/fate.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

// Every plot given is counted once: as accepted, rejected or late. A plot that was accepted and
// then proves to have a wild time, or to be late, moves to that count.
struct SceneCounters {
  std::uint64_t plots_accepted = 0;
  std::uint64_t plots_rejected = 0;
  std::uint64_t plots_late = 0;

  // Tracks now.
  std::uint64_t tracks_tentative = 0;
  std::uint64_t tracks_confirmed = 0;
  std::uint64_t tracks_coasting = 0;
  std::uint64_t tracks_lost = 0;
  // Tracks that were ever confirmed.
  std::uint64_t tracks_total = 0;

  std::uint64_t clock_jumps = 0;
  // Plots that were not given full treatment, because of crowding or the track limit.
  std::uint64_t plots_degraded = 0;
  // Over recent updates of confirmed tracks: near 2 when the stated noise is right.
  double mean_normalised_innovation_squared = 0;

  // These add up to the plots given. Only the count of those that are waiting ever falls.
  FateCounts plots_by_fate;
  // Tracks that stood out from the clutter but were kept off the picture, for long or for good.
  FateCounts tracks_withheld;
  // Tracks that stood out from the clutter and were merged into others.
  FateCounts tracks_merged;

  bool operator==(const SceneCounters&) const = default;
};

enum class SensorState : std::uint8_t {
  kWaiting,    // Nothing has come from it yet.
  kSurveying,  // Its first plots are held while its scan is estimated.
  kActive,
  kSilent,  // Nothing has come from it for several scans.
  kLate,    // Its plots come, but too late or on a clock that is too far off.
};

// A bias, as measured minus true, and its standard deviation.
struct BiasEstimate {
  double value = 0;
  double sigma = 0;

  bool operator==(const BiasEstimate&) const = default;
};

struct SensorStatus {
  // The settings in force: the configured ones, with estimates and defaults filled in. `position_m`
  // is in `frame`, and is set for a sensor with a `site` too.
  SensorConfig config;
  std::string frame;  // As in TrackUpdate.
  SensorState state = SensorState::kWaiting;
  std::uint64_t plots = 0;
  std::optional<double> last_time_s;

  double lag_s = 0;           // By how much its plots trail the other sensors', once re-timed.
  double clock_offset_s = 0;  // What is taken off its times.
  std::uint64_t plots_late = 0;
  std::uint64_t plots_dropped = 0;     // For a wild time, or a clock that may not be re-timed.
  std::uint64_t plots_suppressed = 0;  // As ghosts, or as too weak. They count as accepted.
  // Unset where the bias is given, or the targets' geometry does not show it. `config` has the
  // biases that are applied.
  std::optional<BiasEstimate> range_bias_m;
  std::optional<BiasEstimate> azimuth_bias_deg;
  std::optional<BiasEstimate> time_bias_s;
  // Set while a sensor with no pose finds from its range rates that it is moving. It is over the
  // ground, on the axes of its tracks.
  std::optional<Vector2> own_velocity_mps;
  // Whether it has no scan, and passes on what targets report in their own time, as in ADS-B or
  // AIS.
  bool receiver = false;
  // The class of target that it mostly watches. Unset until its plots are tracked.
  std::optional<Motion> motion;

  bool operator==(const SensorStatus&) const = default;
};

struct ZoneStatus {
  std::string name;
  std::uint64_t occupancy = 0;  // The tracks that are inside now.
  std::uint64_t entries = 0;

  bool operator==(const ZoneStatus&) const = default;
};

struct LineStatus {
  std::string name;
  std::uint64_t left_to_right = 0;
  std::uint64_t right_to_left = 0;

  bool operator==(const LineStatus&) const = default;
};

struct SceneStatus {
  std::optional<double> time_s;  // The newest time that the tracker believes.
  TrackerOptions options;        // In force: defaults are filled in once the motion is known.
  std::optional<GeodeticPoint> origin;
  SceneCounters counters;
  std::vector<SensorStatus> sensors;
  // How much later than the reorder window alone tracks come out, for the slowest sensor's sake.
  double wait_s = 0;
  // In the order of the configuration. The totals run on for as long as the name is kept.
  std::vector<ZoneStatus> zones;
  std::vector<LineStatus> lines;
  std::uint64_t approaches = 0;      // That are raised now.
  std::uint64_t event_sequence = 0;  // Of the latest event.
  std::uint64_t plots_queued =
      0;  // That have been accepted, and wait for their time to be tracked.

  bool operator==(const SceneStatus&) const = default;
};

}  // namespace radartrack
