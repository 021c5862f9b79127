#include "radartrack/core/tracking/scene_config.h"

#include <fmt/core.h>

#include <cmath>
#include <set>
#include <span>

#include "radartrack/core/tracking/internal/settings/rule_checker.h"
#include "radartrack/core/tracking/tables/settings_table.h"

namespace radartrack {
namespace {

// Checks each setting against its bounds in the table.
struct BoundsCheck {
  void operator()(std::string_view key, const auto& value, Bounds bounds) const {
    check.Within(key, value, bounds);
  }
  void operator()(std::string_view key, const std::string& text, Bounds bounds) const {
    check.NoLongerThan(key, text, bounds.high);
  }
  void operator()(std::string_view key, const std::optional<Sector>& sector, Bounds bounds) const {
    if (!sector) return;
    for (const double end_deg : {sector->from_deg, sector->to_deg})
      check.Within(key, end_deg, bounds);
    check.Require(sector->from_deg != sector->to_deg, key,
                  "is empty, but its two ends must differ");
  }
  void operator()(std::string_view key, const std::vector<Vector2>& corners, Bounds bounds) const {
    if (corners.empty() && may_be_empty) return;
    check.Require(corners.size() >= 3 && corners.size() <= 10'000, key,
                  fmt::format("has {} corners, but must have from 3 to 10000", corners.size()));
    for (const Vector2& corner : corners) check.Within(key, Vector3{corner.x, corner.y}, bounds);
  }
  void operator()(std::string_view /*key*/, const std::optional<GeodeticPoint>& place) const {
    if (place) check.Place(*place);
  }
  // A switch or a choice cannot be out of bounds.
  void operator()(std::string_view /*key*/, const auto& /*value*/,
                  std::span<const std::string_view> /*names*/ = {}) const {}

  RuleChecker& check;
  bool may_be_empty = false;  // Of a polygon.
};

void CheckTracker(const TrackerOptions& options, RuleChecker& check) {
  ForEachSetting(options, BoundsCheck{check});
  check.Within("min_speed_mps", options.min_speed_mps,
               {0, options.max_speed_mps.value_or(kMaxSpeedMps)});
  check.Within("confirm_hits", options.confirm_hits,
               {1, static_cast<double>(options.confirm_looks)});
}

void CheckSensor(const SensorConfig& sensor, RuleChecker& check) {
  check.Require(!(sensor.position_m && sensor.site), "position_m",
                "is given with a latitude and longitude, but a sensor has only one place");
  ForEachSetting(sensor, BoundsCheck{check});
  check.Within("min_range_m", sensor.min_range_m, {0, sensor.max_range_m.value_or(kMaxDistanceM)});
}

void CheckZone(const Zone& zone, RuleChecker& check) {
  check.Require(zone.polygon_m.empty() || zone.polygon_deg.empty(), "polygon_deg",
                "is given with polygon_m, but a zone has only one polygon");
  check.Require(!zone.polygon_m.empty() || !zone.polygon_deg.empty(), "polygon_m",
                "is missing, but a zone needs either that or polygon_deg");
  ForEachSetting(zone, BoundsCheck{check, /*may_be_empty=*/true});
  for (const Vector2& corner : zone.polygon_deg) {
    check.Require(std::abs(corner.y) <= 90, "polygon_deg",
                  fmt::format("has a latitude of {}, but each corner must be [longitude, latitude]",
                              corner.y));
  }
}

}  // namespace

std::optional<ConfigError> Validate(const SceneConfig& config) {
  RuleChecker check;
  const auto broken_in = [&](std::string_view table) {
    return ConfigError{fmt::format("{}.{}", table, check.broken()->field), check.broken()->problem};
  };
  CheckTracker(config.tracker, check);
  check.Require(config.sensors.size() <= config.tracker.max_sensors, "max_sensors",
                fmt::format("is {}, but {} sensors are listed", config.tracker.max_sensors,
                            config.sensors.size()));
  check.Require(config.tracker.discover_sensors != false || !config.sensors.empty(),
                "discover_sensors", "is false, but no sensor is listed");
  if (check.broken()) return broken_in("tracker");
  ForEachSetting(config.origin, BoundsCheck{check});
  if (check.broken()) return broken_in("origin");

  std::set<std::string_view> ids;
  for (std::size_t i = 0; i < config.sensors.size(); ++i) {
    const SensorConfig& sensor = config.sensors[i];
    CheckSensor(sensor, check);
    check.Require(ids.insert(sensor.id).second, "id",
                  fmt::format("is \"{}\" again, but each sensor needs its own", sensor.id));
    if (check.broken()) return broken_in(fmt::format("sensor[{}]", i));
  }
  for (std::size_t i = 0; i < config.no_start_zones.size(); ++i) {
    ForEachSetting(config.no_start_zones[i], BoundsCheck{check});
    if (check.broken()) return broken_in(fmt::format("no_start_zone[{}]", i));
  }
  for (std::size_t i = 0; i < config.start_zones.size(); ++i) {
    CheckZone(config.start_zones[i], check);
    if (check.broken()) return broken_in(fmt::format("start_zone[{}]", i));
  }
  return std::nullopt;
}

}  // namespace radartrack
