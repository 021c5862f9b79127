#pragma once

#include <concepts>
#include <optional>

#include "radartrack/core/tracking/scene_config.h"
#include "radartrack/core/tracking/tables/bounds.h"

// The one table of settings. scene.toml, the check of a configuration, the checkpoint and the
// protobuf conversion all follow from it.
//
// `visit` is called with each setting's key, which ends in its unit, and its member. A number comes
// with its bounds, text with the bounds of its length, and an enumeration with its names.
namespace radartrack {

template <typename Given, typename Table>
concept MaybeConst = std::same_as<std::remove_const_t<Given>, Table>;

// What the checkpoint and protobuf call a setting.
constexpr std::string_view MemberName(std::string_view key) {
  return key == "sector_deg" ? "sector" : key;
}

void ForEachSetting(MaybeConst<TrackerOptions> auto& options, auto&& visit) {
  visit("motion", options.motion, kMotionNames);
  visit("filter", options.filter, kFilterKindNames);
  visit("max_speed_mps", options.max_speed_mps, Bounds{0.01, kMaxSpeedMps});
  visit("min_speed_mps", options.min_speed_mps, Bounds{0, kMaxSpeedMps});
  visit("manoeuvre_noise_mps2", options.manoeuvre_noise_mps2, Bounds{1e-6, 1e4});
  visit("adaptive", options.adaptive);
  visit("tracking_index", options.tracking_index, Bounds{1e-6, 1e6});
  visit("gate_sigmas", options.gate_sigmas, Bounds{1, 30});
  visit("confirmation", options.confirmation, kConfirmationNames);
  visit("confirm_hits", options.confirm_hits, Bounds{1, 1000});
  visit("confirm_looks", options.confirm_looks, Bounds{1, 1000});
  visit("lose_misses", options.lose_misses, Bounds{1, 1000});
  visit("max_lost_s", options.max_lost_s, Bounds{0, 86400});
  visit("reorder_window_s", options.reorder_window_s, Bounds{0, 3600});
  visit("discover_sensors", options.discover_sensors);
  visit("max_tracks", options.max_tracks, Bounds{1, 1e7});
  visit("max_sensors", options.max_sensors, Bounds{1, 4096});
  visit("max_lag_s", options.max_lag_s, Bounds{0, 3600});
  visit("retime", options.retime);
  visit("tick_after_s", options.tick_after_s, Bounds{0, 86400});
  visit("scan_period_s", options.scan_period_s, kScanPeriodS);
  visit("grouping", options.grouping);
  visit("calibrate", options.calibrate);
  visit("learn_noise", options.learn_noise);
  visit("check_range_rates", options.check_range_rates);
  visit("suppress_ghosts", options.suppress_ghosts);
  visit("limit_returns", options.limit_returns);
  visit("pair_by_address", options.pair_by_address);
  visit("max_silent_s", options.max_silent_s, Bounds{0, 30 * 86400});
  visit("suppress_scenery", options.suppress_scenery);
  visit("max_still_s", options.max_still_s, Bounds{0, 86400});
}

// In scene.toml a place has no key of its own. It is three keys of the table that it stands in.
void ForEachSetting(MaybeConst<std::optional<GeodeticPoint>> auto& place, auto&& visit) {
  visit("origin", place);
}

void ForEachSetting(MaybeConst<SensorConfig> auto& sensor, auto&& visit) {
  visit("id", sensor.id, Bounds{0, kMaxNameBytes});
  visit("position_m", sensor.position_m, kCoordinateM);
  visit("site", sensor.site);
  visit("heading_deg", sensor.heading_deg, Bounds{-360, 360});
  visit("rotating", sensor.rotating);
  visit("scan_period_s", sensor.scan_period_s, kScanPeriodS);
  visit("delay_s", sensor.delay_s, Bounds{0, 3600});
  visit("sigma_range_m", sensor.sigma_range_m, kSigmaM);
  visit("sigma_azimuth_deg", sensor.sigma_azimuth_deg, kSigmaDeg);
  visit("sigma_elevation_deg", sensor.sigma_elevation_deg, kSigmaDeg);
  visit("sigma_altitude_m", sensor.sigma_altitude_m, kSigmaM);
  visit("sigma_position_m", sensor.sigma_position_m, kSigmaM);
  visit("sigma_range_rate_mps", sensor.sigma_range_rate_mps, Bounds{1e-4, 1e4});
  visit("detection_probability", sensor.detection_probability, Bounds{0.05, 1});
  visit("min_range_m", sensor.min_range_m, Bounds{0, kMaxDistanceM});
  visit("max_range_m", sensor.max_range_m, Bounds{0.1, kMaxDistanceM});
  visit("sector_deg", sensor.sector, Bounds{-360, 360});
  visit("range_bias_m", sensor.range_bias_m, Bounds{-1e5, 1e5});
  visit("azimuth_bias_deg", sensor.azimuth_bias_deg, Bounds{-180, 180});
  visit("time_bias_s", sensor.time_bias_s, kTimeS);
  visit("grouping", sensor.grouping);
  visit("min_strength_db", sensor.min_strength_db, kStrengthDb);
  visit("range_rate_reversed", sensor.range_rate_reversed);
  visit("range_rate_fold_mps", sensor.range_rate_fold_mps, Bounds{0.01, kMaxSpeedMps});
  visit("axes", sensor.axes, kAxesNames);
  visit("tilt_deg", sensor.tilt_deg, Bounds{-90, 90});
}

void ForEachSetting(MaybeConst<NoStartZone> auto& zone, auto&& visit) {
  visit("polygon_m", zone.polygon_m, kCoordinateM);
}

void ForEachSetting(MaybeConst<Zone> auto& zone, auto&& visit) {
  visit("name", zone.name, Bounds{0, kMaxNameBytes});
  visit("polygon_m", zone.polygon_m, kCoordinateM);
  visit("polygon_deg", zone.polygon_deg, kLongitudeDeg);
}

// These keys stand in the table of the zone or the line itself.
void ForEachSetting(MaybeConst<TargetBounds> auto& bounds, auto&& visit) {
  visit("min_height_m", bounds.min_height_m, kCoordinateM);
  visit("max_height_m", bounds.max_height_m, kCoordinateM);
  visit("min_speed_mps", bounds.min_speed_mps, Bounds{0, kMaxSpeedMps});
  visit("max_speed_mps", bounds.max_speed_mps, Bounds{0, kMaxSpeedMps});
  visit("classes", bounds.classes, kMotionNames);
}

void ForEachSetting(MaybeConst<EventZone> auto& zone, auto&& visit) {
  visit("name", zone.name, Bounds{0, kMaxNameBytes});
  visit("polygon_m", zone.polygon_m, kCoordinateM);
  visit("polygon_deg", zone.polygon_deg, kLongitudeDeg);
  ForEachSetting(zone.bounds, visit);
  visit("dwell_s", zone.dwell_s, Bounds{0, 365 * 86400});
}

void ForEachSetting(MaybeConst<EventLine> auto& line, auto&& visit) {
  visit("name", line.name, Bounds{0, kMaxNameBytes});
  visit("points_m", line.points_m, kCoordinateM);
  visit("points_deg", line.points_deg, kLongitudeDeg);
  ForEachSetting(line.bounds, visit);
}

void ForEachSetting(MaybeConst<ApproachLimits> auto& approach, auto&& visit) {
  visit("distance_m", approach.distance_m, Bounds{0.01, 1e6});
  visit("time_s", approach.time_s, Bounds{0, 3600});
}

}  // namespace radartrack
