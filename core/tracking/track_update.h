#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "radartrack/core/filters/gains.h"
#include "radartrack/core/geometry/coordinates.h"
#include "radartrack/core/tracking/plot.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

enum class TrackStatus : std::uint8_t {
  kTentative,  // Not yet believed to be a target.
  kConfirmed,  // On the picture, and updated by a plot.
  kCoasting,   // On the picture, and predicted through a miss.
  kLost,       // Off the picture. It may return with its id.
  kDeleted,    // Final.
};

enum class DeletionReason : std::uint8_t {
  kNone,
  kUnconfirmed,   // A tentative track found too few plots.
  kTimedOut,      // A lost track's target did not reappear.
  kLeftCoverage,  // No sensor covers its position.
  kMerged,        // It was the twin of `merged_into`.
  kClockJump,     // The input's clock jumped back, and the picture restarted.
  kReconfigured,  // The scene was given a new configuration.
  kTrackLimit,    // It made room in a full scene.
};

// Why an update restarted the filter rather than continuing it.
enum class ResetReason : std::uint8_t {
  kNone,
  kNewTrack,
  kReacquired,  // A lost track returned.
  kManoeuvre,   // The plot lay far outside the filter's model, so its covariance was widened.
  kMoved,       // A run of reports under its address came from elsewhere, and the track went there.
};

// The covariance of (x, y, z, vx, vy, vz), in metres and metres a second.
struct StateCovariance {
  enum Index : std::uint8_t { kX, kY, kZ, kVx, kVy, kVz };

  std::array<double, 21> upper_triangle{};  // Row by row.

  double& operator()(int row, int column) { return upper_triangle[Offset(row, column)]; }
  double operator()(int row, int column) const { return upper_triangle[Offset(row, column)]; }
  bool operator==(const StateCovariance&) const = default;

 private:
  static constexpr int Offset(int row, int column) {
    return row <= column ? row * (11 - row) / 2 + column : column * (11 - column) / 2 + row;
  }
};

// What the filter did on one axis at a track's latest plot.
struct AxisHealth {
  double innovation_m = 0;        // The plot minus the prediction.
  double innovation_sigma_m = 0;  // What the filter expected of it.
  double tracking_index = 0;
  Gains gains;  // As applied.

  bool operator==(const AxisHealth&) const = default;
};

// How well a track is doing. What concerns a plot is of the latest one.
struct TrackHealth {
  double line_of_sight_deg = 0;  // From the sensor to the plot, clockwise from north.
  AxisHealth along;              // Away from the sensor.
  AxisHealth across;             // Clockwise around the sensor.
  // Squared Mahalanobis distance of the horizontal innovation: 2 on average in a matched filter.
  double normalised_innovation_squared = 0;
  double gate_sigmas = 0;  // The Mahalanobis distance at which the gate ends.
  double manoeuvre_noise_mps2 = 0;
  double existence_probability = 0;
  std::uint32_t hits = 0;    // Plots in the track's life.
  std::uint32_t misses = 0;  // Looks without a plot since the latest one.
  double plot_age_s = 0;
  ResetReason reset_reason = ResetReason::kNone;  // Of this update.

  bool operator==(const TrackHealth&) const = default;
};

// A track on WGS 84.
struct GeodeticState {
  double latitude_deg = 0;
  double longitude_deg = 0;
  double speed_mps = 0;   // Over the ground.
  double course_deg = 0;  // Clockwise from true north at the track.

  bool operator==(const GeodeticState&) const = default;
};

// Text values by their keys, such as a camera's verdict or an operator's note.
using Labels = std::map<std::string, std::string>;

// One track at one time. It is never revised.
struct TrackUpdate {
  // The plot's time or, without a plot, the time at which the miss was established.
  double time_s = 0;
  std::uint64_t track_id = 0;  // From 1, and never reused in a scene.
  TrackStatus status = TrackStatus::kTentative;
  bool ever_confirmed = false;  // False for a tentative track, and for its deletion.
  // Empty in the scene's frame. Else the id of the unplaced radar that the track is relative to.
  std::string frame;
  Vector3 position_m;
  Vector3 velocity_mps;
  Vector3 acceleration_mps2;
  bool has_height = false;  // If not, everything about z is zero.
  StateCovariance covariance;
  std::optional<GeodeticState> geodetic;  // Where the frame is placed on the Earth.

  std::optional<std::uint64_t> plot;  // The number of the plot behind this update.
  std::string sensor;                 // That plot's sensor, or empty.
  Vector2 plot_position_m;            // That plot in the track's frame, or zero.

  std::optional<std::uint16_t> mode_a;
  std::optional<std::uint32_t> mode_s;
  std::string callsign;

  TrackHealth health;
  DeletionReason deletion_reason = DeletionReason::kNone;
  std::optional<std::uint64_t> merged_into;

  std::uint32_t plot_count = 0;  // In the group behind this update; 0 without a plot.
  double length_m = 0;           // 0 for a point target.
  double width_m = 0;
  double orientation_deg = 0;  // Of the long axis, clockwise from north.
  std::optional<std::uint32_t> mmsi;
  TargetFlags flags;                              // Of the latest plot.
  PlotSource plot_source = PlotSource::kUnknown;  // Of the plot behind this update.
  std::optional<double> plot_altitude_m;          // What that plot reported.

  // The likeliest class of the target. Its probability is zero until there has been a second plot.
  std::optional<Motion> target_class;
  double class_probability = 0;

  std::string name;  // A ship's.
  // Seconds since each kind of source last saw the target. Unset if it never has.
  std::optional<double> radar_age_s;
  std::optional<double> ads_b_age_s;
  std::optional<double> multilateration_age_s;
  std::optional<double> ais_age_s;
  std::optional<double> system_track_age_s;

  Labels labels;  // What a server's clients have set on the track.

  bool operator==(const TrackUpdate&) const = default;
};

// The names used in files: lower case, with underscores. `kNone` is empty.
std::string_view Name(TrackStatus status);
std::string_view Name(DeletionReason reason);
std::string_view Name(ResetReason reason);
inline std::string_view ClassName(const TrackUpdate& update) {
  return update.target_class ? Name(*update.target_class) : "";
}

}  // namespace radartrack
