#include "radartrack/core/tracking/scene_config.h"

#include <fmt/format.h>

#include <cmath>
#include <set>
#include <span>

#include "radartrack/core/geometry/plane.h"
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
    const bool of_line = key.starts_with("points");
    const std::size_t fewest = of_line ? 2 : 3;
    check.Require(corners.size() >= fewest && corners.size() <= most_corners, key,
                  fmt::format("has {} {}, but must have from {} to {}", corners.size(),
                              of_line ? "points" : "corners", fewest, most_corners));
    for (const Vector2& corner : corners) {
      check.Within(key, Vector3{corner.x, corner.y}, bounds);
      if (!key.ends_with("_deg") || std::abs(corner.y) <= 90) continue;
      check.Require(
          false, key,
          fmt::format("has a latitude of {}, but each corner must be [longitude, latitude]",
                      corner.y));
    }
  }
  void operator()(std::string_view /*key*/, const std::optional<GeodeticPoint>& place) const {
    if (place) check.Place(*place);
  }
  // A switch or a choice cannot be out of bounds.
  void operator()(std::string_view /*key*/, const auto& /*value*/,
                  std::span<const std::string_view> /*names*/ = {}) const {}

  RuleChecker& check;
  bool may_be_empty = false;  // Of a polygon.
  std::size_t most_corners = 10'000;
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

void CheckCorners(const auto& zone, RuleChecker& check) {
  check.Require(zone.polygon_m.empty() || zone.polygon_deg.empty(), "polygon_deg",
                "is given with polygon_m, but a zone has only one polygon");
  check.Require(!zone.polygon_m.empty() || !zone.polygon_deg.empty(), "polygon_m",
                "is missing, but a zone needs either that or polygon_deg");
}

// Degrees are counted from the first point, so that a shape may lie across the antimeridian.
std::vector<Vector2> Flattened(const std::vector<Vector2>& points_m,
                               std::vector<Vector2> points_deg) {
  for (std::size_t i = 1; i < points_deg.size(); ++i) {
    points_deg[i].x =
        points_deg[i - 1].x + std::remainder(points_deg[i].x - points_deg[i - 1].x, 360);
  }
  return points_m.empty() ? points_deg : points_m;
}

// A border that crosses itself has no one inside.
void CheckBorder(std::vector<Vector2> corners, std::string_view key, RuleChecker& check) {
  corners.push_back(corners.front());
  const auto side = [&](std::size_t edge, std::size_t corner) {
    return Dot(corners[corner] - corners[edge], Clockwise(corners[edge + 1] - corners[edge]));
  };
  const auto parts = [&](std::size_t a, std::size_t b) { return side(a, b) * side(a, b + 1) < 0; };
  double twice_area = 0;
  for (std::size_t a = 0; a + 1 < corners.size(); ++a) {
    twice_area += side(a, 0);
    for (std::size_t b = a + 2; b + 1 < corners.size(); ++b) {
      if (!parts(a, b) || !parts(b, a)) continue;
      return check.Require(false, key,
                           fmt::format("crosses itself, in the edges from corners {} and {}; list "
                                       "the corners in order round the border",
                                       a + 1, b + 1));
    }
  }
  check.Require(twice_area != 0, key, "encloses no area");
}

void CheckEventShape(const EventZone& zone, RuleChecker& check) {
  CheckCorners(zone, check);
  if (check.broken()) return;
  CheckBorder(Flattened(zone.polygon_m, zone.polygon_deg),
              zone.polygon_m.empty() ? "polygon_deg" : "polygon_m", check);
}

void CheckEventShape(const EventLine& line, RuleChecker& check) {
  check.Require(line.points_m.empty() != line.points_deg.empty(), "points_m",
                "or points_deg must be given, and only one of them");
  const std::vector<Vector2> points = Flattened(line.points_m, line.points_deg);
  check.Require(std::ranges::adjacent_find(points, std::not_equal_to()) != points.end(),
                line.points_m.empty() ? "points_deg" : "points_m", "has no length");
}

template <typename Shape>
std::optional<ConfigError> ValidateEventShapes(const std::vector<Shape>& shapes,
                                               std::string_view table) {
  constexpr std::size_t kMostShapes = 4096;
  constexpr std::size_t kMostCorners = 1000;
  std::set<std::string_view> names;
  for (const Shape& shape : shapes) {
    RuleChecker check;
    const std::size_t number = names.size();
    check.Require(!shape.name.empty(), "name", "is missing, but its events need one");
    check.Require(names.insert(shape.name).second, "name", "is used already");
    check.Require(number < kMostShapes, "name",
                  fmt::format("is beyond the limit of {} {}s", kMostShapes, table));
    ForEachSetting(shape, BoundsCheck{check, /*may_be_empty=*/true, kMostCorners});
    const TargetBounds& bounds = shape.bounds;
    check.Within("min_height_m", bounds.min_height_m,
                 {kCoordinateM.low, bounds.max_height_m.value_or(kCoordinateM.high)});
    check.Within("min_speed_mps", bounds.min_speed_mps,
                 {0, bounds.max_speed_mps.value_or(kMaxSpeedMps)});
    if (!check.broken()) CheckEventShape(shape, check);
    if (!check.broken()) continue;
    return ConfigError{
        fmt::format("{}[{}].{}", table, number, check.broken()->field),
        fmt::format("of {:?} {}", shape.name.substr(0, kMaxNameBytes), check.broken()->problem)};
  }
  return std::nullopt;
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
    CheckCorners(config.start_zones[i], check);
    ForEachSetting(config.start_zones[i], BoundsCheck{check, /*may_be_empty=*/true});
    if (check.broken()) return broken_in(fmt::format("start_zone[{}]", i));
  }
  if (config.approach) ForEachSetting(*config.approach, BoundsCheck{check});
  if (check.broken()) return broken_in("approach");
  if (auto error = ValidateEventShapes(config.zones, "zone")) return error;
  return ValidateEventShapes(config.lines, "line");
}

}  // namespace radartrack
