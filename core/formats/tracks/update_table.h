#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "radartrack/core/formats/text/json_object.h"
#include "radartrack/core/formats/text/plot_words.h"
#include "radartrack/core/formats/text/text_buffer.h"
#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/tracking/track_update.h"

// The one table of a track update's columns. CSV, JSON Lines and the Python engine's columns follow
// from it, and the protobuf conversion is tested against it. A name ends in its unit.
namespace radartrack {

inline constexpr int kMetreDecimals = 3;
inline constexpr int kLatitudeDecimals = 8;  // About a millimetre.
inline constexpr int kCourseDecimals = 2;
inline constexpr int kAgeDecimals = 3;

// Keeps at least four digits of a variance, from square millimetres up.
inline int VarianceDecimals(double variance) { return variance < 1e-2 ? 9 : variance < 10 ? 6 : 3; }

// The course is from true north where the frame is placed on the Earth, and otherwise from the
// frame's y axis. It never rounds up to 360.
inline double CourseDeg(const TrackUpdate& update) {
  const double course_deg =
      update.geodetic ? update.geodetic->course_deg : AzimuthDeg(Horizontal(update.velocity_mps));
  return course_deg >= 359.995 ? 0 : course_deg;
}

inline std::string LabelsJson(const Labels& labels) {
  std::string json = "{";
  for (const auto& [key, value] : labels) {
    if (json.size() > 1) json += ',';
    AppendJsonString(key, json);
    AppendJsonString(value, json += ':');
  }
  return json + '}';
}

// Calls `row.Number(name, value, decimals)`, `row.Count(name, count)` or `row.Text(name, text)` for
// each column in order. A value that an update may lack is optional, or is empty text.
//
// JSON has some columns that a flat table lacks, and has a few in other places. A new column goes
// at the end, for both.
template <typename Row>
void ForEachUpdateColumn(const TrackUpdate& update, Row& row) {
  using enum StateCovariance::Index;
  constexpr bool kFlat = !requires { row.Health("", update.health); };
  const auto metres = [&](const char* name, auto value) {
    row.Number(name, value, kMetreDecimals);
  };
  const auto when = [](bool known, double value) {
    return known ? std::optional(value) : std::nullopt;
  };
  const GeodeticState place = update.geodetic.value_or(GeodeticState());
  const bool placed = update.geodetic.has_value();
  const StateCovariance& covariance = update.covariance;

  row.Number("time_s", update.time_s, kEveryDigit);
  row.Count("track_id", update.track_id);
  row.Text("status", Name(update.status));
  if constexpr (!kFlat) row.Text("frame", update.frame);
  metres("x_m", update.position_m.x);
  metres("y_m", update.position_m.y);
  metres("z_m", update.position_m.z);
  metres("vx_mps", update.velocity_mps.x);
  metres("vy_mps", update.velocity_mps.y);
  metres("vz_mps", update.velocity_mps.z);
  if constexpr (kFlat) {
    row.Count("plot", update.plot);
    const int decimals = VarianceDecimals(std::min(covariance(kX, kX), covariance(kY, kY)));
    row.Number("cov_xx_m2", covariance(kX, kX), decimals);
    row.Number("cov_xy_m2", covariance(kX, kY), decimals);
    row.Number("cov_yy_m2", covariance(kY, kY), decimals);
    row.Number("cov_zz_m2", when(update.has_height, covariance(kZ, kZ)),
               VarianceDecimals(covariance(kZ, kZ)));
  } else {
    metres("ax_mps2", update.acceleration_mps2.x);
    metres("ay_mps2", update.acceleration_mps2.y);
    metres("az_mps2", update.acceleration_mps2.z);
    row.Boolean("has_height", update.has_height);
  }
  row.Number("latitude_deg", when(placed, place.latitude_deg), kLatitudeDecimals);
  row.Number("longitude_deg", when(placed, place.longitude_deg), kLatitudeDecimals);
  metres("speed_mps", placed ? place.speed_mps : Length(Horizontal(update.velocity_mps)));
  row.Number("course_deg", CourseDeg(update), kCourseDecimals);
  if constexpr (!kFlat) {
    row.Covariance("covariance", covariance);
    row.Count("plot", update.plot);
    if (update.plot) row.Text("sensor", update.sensor);
    metres("plot_x_m", when(update.plot.has_value(), update.plot_position_m.x));
    metres("plot_y_m", when(update.plot.has_value(), update.plot_position_m.y));
  }
  row.Text("mode_a", update.mode_a ? ModeAText(*update.mode_a) : std::string());
  row.Text("mode_s", update.mode_s ? ModeSText(*update.mode_s) : std::string());
  row.Text("callsign", update.callsign);
  if constexpr (kFlat) {
    row.Text("sensor", update.sensor);
    row.Text("frame", update.frame);
    row.Text("reason", update.status == TrackStatus::kDeleted ? Name(update.deletion_reason)
                                                              : Name(update.health.reset_reason));
  } else {
    row.Text("deletion_reason", Name(update.deletion_reason));
    row.Count("merged_into", update.merged_into);
    row.Health("health", update.health);
  }
  row.Count("plot_count", update.plot_count);
  metres("length_m", update.length_m);
  metres("width_m", update.width_m);
  const auto orientation_deg = when(update.length_m > 0, update.orientation_deg);
  if constexpr (!kFlat) row.Number("orientation_deg", orientation_deg, kCourseDecimals);
  row.Count("mmsi", update.mmsi);
  row.Text("target_flags", update.flags != TargetFlags() ? FlagWords(update.flags) : std::string());
  row.Text("target_class", ClassName(update));
  row.Number("class_probability", update.class_probability, 2);
  if constexpr (kFlat) {
    row.Number("orientation_deg", orientation_deg, kCourseDecimals);
  } else {
    row.Text("plot_source", Name(update.plot_source));
    metres("plot_altitude_m", update.plot_altitude_m);
  }
  row.Text("name", update.name);
  row.Number("radar_age_s", update.radar_age_s, kAgeDecimals);
  row.Number("ads_b_age_s", update.ads_b_age_s, kAgeDecimals);
  row.Number("multilateration_age_s", update.multilateration_age_s, kAgeDecimals);
  row.Number("ais_age_s", update.ais_age_s, kAgeDecimals);
  row.Number("system_track_age_s", update.system_track_age_s, kAgeDecimals);
  if constexpr (requires { row.Key(""); }) {
    if (!update.labels.empty()) row.Key("labels").Put(LabelsJson(update.labels));
  } else {
    row.Text("labels", update.labels.empty() ? std::string() : LabelsJson(update.labels));
  }
}

}  // namespace radartrack
