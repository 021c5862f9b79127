#include "radartrack/core/tracking/scene_config.h"

#include <fmt/core.h>

#include <set>
#include <utility>

namespace radartrack {
namespace {

constexpr double kMaxConfiguredDistanceM = 1e8;

// Keeps the first broken rule.
class ConfigChecker {
 public:
  void Enter(std::string table) { table_ = std::move(table); }

  void Require(bool holds, std::string_view key, std::string problem) {
    if (!holds && !error_) error_ = {fmt::format("{}.{}", table_, key), std::move(problem)};
  }

  void Within(std::string_view key, std::optional<double> value, double low, double high) {
    if (!value || (*value >= low && *value <= high)) return;
    Require(false, key, fmt::format("is {}, but must be from {} to {}", *value, low, high));
  }

  void Coordinate(std::string_view key, double value_m) {
    Within(key, value_m, -kMaxConfiguredDistanceM, kMaxConfiguredDistanceM);
  }

  void Place(const GeodeticPoint& point) {
    Within("latitude_deg", point.latitude_deg, -90, 90);
    Within("longitude_deg", point.longitude_deg, -180, 360);
    Within("height_m", point.height_m, -1e4, 1e6);
  }

  const std::optional<ConfigError>& error() const { return error_; }

 private:
  std::string table_;
  std::optional<ConfigError> error_;
};

void CheckTracker(const TrackerOptions& options, ConfigChecker& check) {
  check.Within("max_speed_mps", options.max_speed_mps, 0.01, 1e5);
  check.Within("min_speed_mps", options.min_speed_mps, 0, options.max_speed_mps.value_or(1e5));
  check.Within("manoeuvre_noise_mps2", options.manoeuvre_noise_mps2, 1e-6, 1e4);
  check.Within("tracking_index", options.tracking_index, 1e-6, 1e6);
  check.Within("gate_sigmas", options.gate_sigmas, 1, 30);
  check.Within("confirm_looks", options.confirm_looks, 1, 1000);
  check.Within("confirm_hits", options.confirm_hits, 1, options.confirm_looks);
  check.Within("lose_misses", options.lose_misses, 1, 1000);
  check.Within("max_lost_s", options.max_lost_s, 0, 86400);
  check.Within("reorder_window_s", options.reorder_window_s, 0, 3600);
  check.Within("max_tracks", options.max_tracks, 1, 1e7);
  check.Within("max_sensors", options.max_sensors, 1, 4096);
}

void CheckSensor(const SensorConfig& sensor, ConfigChecker& check) {
  check.Require(sensor.id.size() <= kMaxNameBytes, "id",
                fmt::format("has {} bytes, but the limit is {}", sensor.id.size(), kMaxNameBytes));
  check.Require(!(sensor.position_m && sensor.site), "position_m",
                "is given with a latitude and longitude, but a sensor has only one place");
  if (const auto& position = sensor.position_m) {
    for (const double value : {position->x, position->y, position->z}) {
      check.Coordinate("position_m", value);
    }
  }
  if (sensor.site) check.Place(*sensor.site);
  check.Within("heading_deg", sensor.heading_deg, -360, 360);
  check.Within("scan_period_s", sensor.scan_period_s, 0.001, 3600);
  check.Within("delay_s", sensor.delay_s, 0, 3600);
  check.Within("sigma_range_m", sensor.sigma_range_m, 1e-4, 1e5);
  check.Within("sigma_azimuth_deg", sensor.sigma_azimuth_deg, 1e-5, 45);
  check.Within("sigma_elevation_deg", sensor.sigma_elevation_deg, 1e-5, 45);
  check.Within("sigma_altitude_m", sensor.sigma_altitude_m, 1e-4, 1e5);
  check.Within("sigma_position_m", sensor.sigma_position_m, 1e-4, 1e5);
  check.Within("sigma_range_rate_mps", sensor.sigma_range_rate_mps, 1e-4, 1e4);
  check.Within("detection_probability", sensor.detection_probability, 0.05, 1);
  check.Within("max_range_m", sensor.max_range_m, 0.1, kMaxConfiguredDistanceM);
  check.Within("min_range_m", sensor.min_range_m, 0,
               sensor.max_range_m.value_or(kMaxConfiguredDistanceM));
  if (sensor.sector) {
    check.Within("sector_deg", sensor.sector->from_deg, -360, 360);
    check.Within("sector_deg", sensor.sector->to_deg, -360, 360);
    check.Require(sensor.sector->from_deg != sensor.sector->to_deg, "sector_deg",
                  "is empty, but its two ends must differ");
  }
}

void CheckZone(const NoStartZone& zone, ConfigChecker& check) {
  const std::size_t corners = zone.polygon_m.size();
  check.Require(corners >= 3 && corners <= 10'000, "polygon_m",
                fmt::format("has {} corners, but must have from 3 to 10000", corners));
  for (const Vector2& corner : zone.polygon_m) {
    check.Coordinate("polygon_m", corner.x);
    check.Coordinate("polygon_m", corner.y);
  }
}

}  // namespace

std::optional<ConfigError> Validate(const SceneConfig& config) {
  ConfigChecker check;
  check.Enter("tracker");
  CheckTracker(config.tracker, check);
  check.Require(config.sensors.size() <= config.tracker.max_sensors, "max_sensors",
                fmt::format("is {}, but {} sensors are listed", config.tracker.max_sensors,
                            config.sensors.size()));
  check.Require(config.tracker.discover_sensors != false || !config.sensors.empty(),
                "discover_sensors", "is false, but no sensor is listed");
  check.Enter("origin");
  if (config.origin) check.Place(*config.origin);

  std::set<std::string_view> ids;
  for (std::size_t i = 0; i < config.sensors.size(); ++i) {
    const SensorConfig& sensor = config.sensors[i];
    check.Enter(fmt::format("sensor[{}]", i));
    CheckSensor(sensor, check);
    check.Require(ids.insert(sensor.id).second, "id",
                  fmt::format("is \"{}\" again, but each sensor needs its own", sensor.id));
  }
  for (std::size_t i = 0; i < config.no_start_zones.size(); ++i) {
    check.Enter(fmt::format("no_start_zone[{}]", i));
    CheckZone(config.no_start_zones[i], check);
  }
  return check.error();
}

}  // namespace radartrack
