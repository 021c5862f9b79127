#include <stdexcept>
#include <string>

#include "radartrack/proto/conversion.h"
#include "radartrack/proto/fields.h"

namespace radartrack {

template <typename Core>
static std::optional<Core> ChoiceFromProto(const std::string& key, int value, int highest) {
  if (value < 0 || value > highest) {
    throw std::invalid_argument("tracker." + key + " is " + std::to_string(value) +
                                ", which this release does not know");
  }
  return EnumFromProto<Core>(value, highest);
}

void ToProto(const TrackerOptions& options, v1::TrackerOptions& message) {
  if (options.motion) message.set_motion(EnumToProto<v1::Motion>(*options.motion));
  message.set_filter(EnumToProto<v1::FilterKind>(options.filter));
  if (options.max_speed_mps) message.set_max_speed_mps(*options.max_speed_mps);
  message.set_min_speed_mps(options.min_speed_mps);
  if (options.manoeuvre_noise_mps2) message.set_manoeuvre_noise_mps2(*options.manoeuvre_noise_mps2);
  message.set_adaptive(options.adaptive);
  if (options.tracking_index) message.set_tracking_index(*options.tracking_index);
  if (options.gate_sigmas) message.set_gate_sigmas(*options.gate_sigmas);
  message.set_confirmation(EnumToProto<v1::Confirmation>(options.confirmation));
  message.set_confirm_hits(options.confirm_hits);
  message.set_confirm_looks(options.confirm_looks);
  message.set_lose_misses(options.lose_misses);
  if (options.max_lost_s) message.set_max_lost_s(*options.max_lost_s);
  if (options.reorder_window_s) message.set_reorder_window_s(*options.reorder_window_s);
  if (options.discover_sensors) message.set_discover_sensors(*options.discover_sensors);
  message.set_max_tracks(options.max_tracks);
  message.set_max_sensors(options.max_sensors);
  if (options.max_lag_s) message.set_max_lag_s(*options.max_lag_s);
  message.set_retime(options.retime);
  if (options.tick_after_s) message.set_tick_after_s(*options.tick_after_s);
  if (options.scan_period_s) message.set_scan_period_s(*options.scan_period_s);
  if (options.grouping) message.set_grouping(*options.grouping);
  message.set_calibrate(options.calibrate);
  message.set_learn_noise(options.learn_noise);
  message.set_check_range_rates(options.check_range_rates);
  message.set_suppress_ghosts(options.suppress_ghosts);
  message.set_limit_returns(options.limit_returns);
  message.set_pair_by_address(options.pair_by_address);
}

TrackerOptions FromProto(const v1::TrackerOptions& message) {
  const TrackerOptions defaults;
  return {
      .motion = ChoiceFromProto<Motion>("motion", message.motion(), v1::Motion_MAX),
      .filter = ChoiceFromProto<FilterKind>("filter", message.filter(), v1::FilterKind_MAX)
                    .value_or(defaults.filter),
      .max_speed_mps = ValueIf(message.has_max_speed_mps(), message.max_speed_mps()),
      .min_speed_mps = message.min_speed_mps(),
      .manoeuvre_noise_mps2 =
          ValueIf(message.has_manoeuvre_noise_mps2(), message.manoeuvre_noise_mps2()),
      .adaptive = message.has_adaptive() ? message.adaptive() : defaults.adaptive,
      .tracking_index = ValueIf(message.has_tracking_index(), message.tracking_index()),
      .gate_sigmas = ValueIf(message.has_gate_sigmas(), message.gate_sigmas()),
      .confirmation = ChoiceFromProto<Confirmation>("confirmation", message.confirmation(),
                                                    v1::Confirmation_MAX)
                          .value_or(defaults.confirmation),
      .confirm_hits = message.has_confirm_hits() ? message.confirm_hits() : defaults.confirm_hits,
      .confirm_looks =
          message.has_confirm_looks() ? message.confirm_looks() : defaults.confirm_looks,
      .lose_misses = message.has_lose_misses() ? message.lose_misses() : defaults.lose_misses,
      .max_lost_s = ValueIf(message.has_max_lost_s(), message.max_lost_s()),
      .reorder_window_s = ValueIf(message.has_reorder_window_s(), message.reorder_window_s()),
      .discover_sensors = ValueIf(message.has_discover_sensors(), message.discover_sensors()),
      .max_tracks = message.has_max_tracks() ? message.max_tracks() : defaults.max_tracks,
      .max_sensors = message.has_max_sensors() ? message.max_sensors() : defaults.max_sensors,
      .max_lag_s = ValueIf(message.has_max_lag_s(), message.max_lag_s()),
      .retime = message.has_retime() ? message.retime() : defaults.retime,
      .tick_after_s = ValueIf(message.has_tick_after_s(), message.tick_after_s()),
      .scan_period_s = ValueIf(message.has_scan_period_s(), message.scan_period_s()),
      .grouping = ValueIf(message.has_grouping(), message.grouping()),
      .calibrate = message.has_calibrate() ? message.calibrate() : defaults.calibrate,
      .learn_noise = message.has_learn_noise() ? message.learn_noise() : defaults.learn_noise,
      .check_range_rates = message.has_check_range_rates() ? message.check_range_rates()
                                                           : defaults.check_range_rates,
      .suppress_ghosts =
          message.has_suppress_ghosts() ? message.suppress_ghosts() : defaults.suppress_ghosts,
      .limit_returns =
          message.has_limit_returns() ? message.limit_returns() : defaults.limit_returns,
      .pair_by_address =
          message.has_pair_by_address() ? message.pair_by_address() : defaults.pair_by_address,
  };
}

static void ToProto(const Sector& sector, v1::Sector& message) {
  message.set_from_deg(sector.from_deg);
  message.set_to_deg(sector.to_deg);
}

static Sector FromProto(const v1::Sector& message) {
  return {
      .from_deg = message.from_deg(),
      .to_deg = message.to_deg(),
  };
}

void ToProto(const SensorConfig& sensor, v1::SensorConfig& message) {
  message.set_id(ToProtoText(sensor.id));
  if (sensor.position_m) ToProto(*sensor.position_m, *message.mutable_position_m());
  if (sensor.site) ToProto(*sensor.site, *message.mutable_site());
  message.set_heading_deg(sensor.heading_deg);
  if (sensor.rotating) message.set_rotating(*sensor.rotating);
  if (sensor.scan_period_s) message.set_scan_period_s(*sensor.scan_period_s);
  message.set_delay_s(sensor.delay_s);
  if (sensor.sigma_range_m) message.set_sigma_range_m(*sensor.sigma_range_m);
  if (sensor.sigma_azimuth_deg) message.set_sigma_azimuth_deg(*sensor.sigma_azimuth_deg);
  if (sensor.sigma_elevation_deg) message.set_sigma_elevation_deg(*sensor.sigma_elevation_deg);
  if (sensor.sigma_altitude_m) message.set_sigma_altitude_m(*sensor.sigma_altitude_m);
  if (sensor.sigma_position_m) message.set_sigma_position_m(*sensor.sigma_position_m);
  if (sensor.sigma_range_rate_mps) message.set_sigma_range_rate_mps(*sensor.sigma_range_rate_mps);
  if (sensor.detection_probability)
    message.set_detection_probability(*sensor.detection_probability);
  message.set_min_range_m(sensor.min_range_m);
  if (sensor.max_range_m) message.set_max_range_m(*sensor.max_range_m);
  if (sensor.sector) ToProto(*sensor.sector, *message.mutable_sector());
  if (sensor.range_bias_m) message.set_range_bias_m(*sensor.range_bias_m);
  if (sensor.azimuth_bias_deg) message.set_azimuth_bias_deg(*sensor.azimuth_bias_deg);
  if (sensor.time_bias_s) message.set_time_bias_s(*sensor.time_bias_s);
  if (sensor.grouping) message.set_grouping(*sensor.grouping);
  if (sensor.min_strength_db) message.set_min_strength_db(*sensor.min_strength_db);
  message.set_range_rate_reversed(sensor.range_rate_reversed);
  if (sensor.range_rate_fold_mps) message.set_range_rate_fold_mps(*sensor.range_rate_fold_mps);
}

SensorConfig FromProto(const v1::SensorConfig& message) {
  return {
      .id = message.id(),
      .position_m = ValueIf(message.has_position_m(), FromProto(message.position_m())),
      .site = ValueIf(message.has_site(), FromProto(message.site())),
      .heading_deg = message.heading_deg(),
      .rotating = ValueIf(message.has_rotating(), message.rotating()),
      .scan_period_s = ValueIf(message.has_scan_period_s(), message.scan_period_s()),
      .delay_s = message.delay_s(),
      .sigma_range_m = ValueIf(message.has_sigma_range_m(), message.sigma_range_m()),
      .sigma_azimuth_deg = ValueIf(message.has_sigma_azimuth_deg(), message.sigma_azimuth_deg()),
      .sigma_elevation_deg =
          ValueIf(message.has_sigma_elevation_deg(), message.sigma_elevation_deg()),
      .sigma_altitude_m = ValueIf(message.has_sigma_altitude_m(), message.sigma_altitude_m()),
      .sigma_position_m = ValueIf(message.has_sigma_position_m(), message.sigma_position_m()),
      .sigma_range_rate_mps =
          ValueIf(message.has_sigma_range_rate_mps(), message.sigma_range_rate_mps()),
      .detection_probability =
          ValueIf(message.has_detection_probability(), message.detection_probability()),
      .min_range_m = message.min_range_m(),
      .max_range_m = ValueIf(message.has_max_range_m(), message.max_range_m()),
      .sector = ValueIf(message.has_sector(), FromProto(message.sector())),
      .range_bias_m = ValueIf(message.has_range_bias_m(), message.range_bias_m()),
      .azimuth_bias_deg = ValueIf(message.has_azimuth_bias_deg(), message.azimuth_bias_deg()),
      .time_bias_s = ValueIf(message.has_time_bias_s(), message.time_bias_s()),
      .grouping = ValueIf(message.has_grouping(), message.grouping()),
      .min_strength_db = ValueIf(message.has_min_strength_db(), message.min_strength_db()),
      .range_rate_reversed = message.range_rate_reversed(),
      .range_rate_fold_mps =
          ValueIf(message.has_range_rate_fold_mps(), message.range_rate_fold_mps()),
  };
}

void ToProto(const SceneConfig& config, v1::SceneConfig& message) {
  message.Clear();
  ToProto(config.tracker, *message.mutable_tracker());
  if (config.origin) ToProto(*config.origin, *message.mutable_origin());
  for (const SensorConfig& sensor : config.sensors) ToProto(sensor, *message.add_sensors());
  for (const NoStartZone& zone : config.no_start_zones) {
    v1::NoStartZone& corners = *message.add_no_start_zones();
    for (const Vector2& corner : zone.polygon_m) ToProto(corner, *corners.add_polygon_m());
  }
}

SceneConfig FromProto(const v1::SceneConfig& message) {
  SceneConfig config{
      .tracker = FromProto(message.tracker()),
      .origin = ValueIf(message.has_origin(), FromProto(message.origin())),
  };
  for (const auto& sensor : message.sensors()) config.sensors.push_back(FromProto(sensor));
  for (const auto& zone : message.no_start_zones()) {
    std::vector<Vector2>& corners = config.no_start_zones.emplace_back().polygon_m;
    for (const auto& corner : zone.polygon_m()) corners.push_back(FromProto(corner));
  }
  return config;
}

}  // namespace radartrack
