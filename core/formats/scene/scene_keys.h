#pragma once

#include <optional>

#include "radartrack/core/tracking/scene_config.h"

// The keys of scene.toml, listed once for the reader and the writer. `visit` is called with each
// key and its member, and for an enumeration with its names too.
namespace radartrack {

template <typename Visitor>
void VisitKeys(TrackerOptions& options, Visitor& visit) {
  visit("motion", options.motion, kMotionNames);
  visit("filter", options.filter, kFilterKindNames);
  visit("max_speed_mps", options.max_speed_mps);
  visit("min_speed_mps", options.min_speed_mps);
  visit("manoeuvre_noise_mps2", options.manoeuvre_noise_mps2);
  visit("adaptive", options.adaptive);
  visit("tracking_index", options.tracking_index);
  visit("gate_sigmas", options.gate_sigmas);
  visit("confirmation", options.confirmation, kConfirmationNames);
  visit("confirm_hits", options.confirm_hits);
  visit("confirm_looks", options.confirm_looks);
  visit("lose_misses", options.lose_misses);
  visit("max_lost_s", options.max_lost_s);
  visit("reorder_window_s", options.reorder_window_s);
  visit("discover_sensors", options.discover_sensors);
  visit("max_tracks", options.max_tracks);
  visit("max_sensors", options.max_sensors);
  visit("max_lag_s", options.max_lag_s);
  visit("retime", options.retime);
  visit("tick_after_s", options.tick_after_s);
  visit("scan_period_s", options.scan_period_s);
  visit("grouping", options.grouping);
  visit("calibrate", options.calibrate);
  visit("learn_noise", options.learn_noise);
  visit("check_range_rates", options.check_range_rates);
  visit("suppress_ghosts", options.suppress_ghosts);
  visit("limit_returns", options.limit_returns);
  visit("pair_by_address", options.pair_by_address);
}

// A place is three keys of the table that it stands in.
template <typename Visitor>
void VisitKeys(std::optional<GeodeticPoint>& place, Visitor& visit) {
  visit.Place(place);
}

template <typename Visitor>
void VisitKeys(SensorConfig& sensor, Visitor& visit) {
  visit("id", sensor.id);
  visit("position_m", sensor.position_m);
  visit.Place(sensor.site);
  visit("heading_deg", sensor.heading_deg);
  visit("rotating", sensor.rotating);
  visit("scan_period_s", sensor.scan_period_s);
  visit("delay_s", sensor.delay_s);
  visit("sigma_range_m", sensor.sigma_range_m);
  visit("sigma_azimuth_deg", sensor.sigma_azimuth_deg);
  visit("sigma_elevation_deg", sensor.sigma_elevation_deg);
  visit("sigma_altitude_m", sensor.sigma_altitude_m);
  visit("sigma_position_m", sensor.sigma_position_m);
  visit("sigma_range_rate_mps", sensor.sigma_range_rate_mps);
  visit("detection_probability", sensor.detection_probability);
  visit("min_range_m", sensor.min_range_m);
  visit("max_range_m", sensor.max_range_m);
  visit("sector_deg", sensor.sector);
  visit("range_bias_m", sensor.range_bias_m);
  visit("azimuth_bias_deg", sensor.azimuth_bias_deg);
  visit("time_bias_s", sensor.time_bias_s);
  visit("grouping", sensor.grouping);
  visit("min_strength_db", sensor.min_strength_db);
  visit("range_rate_reversed", sensor.range_rate_reversed);
  visit("range_rate_fold_mps", sensor.range_rate_fold_mps);
}

template <typename Visitor>
void VisitKeys(NoStartZone& zone, Visitor& visit) {
  visit("polygon_m", zone.polygon_m);
}

}  // namespace radartrack
