#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>

#include "radartrack/core/geometry/coordinates.h"

namespace radartrack {

inline constexpr std::size_t kMaxMapBytes = 8 << 20;

// The least box that holds some points.
struct Extent {
  void Add(Vector2 point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  bool empty() const { return low.x > high.x; }
  double span() const { return std::max(high.x - low.x, high.y - low.y); }

  Vector2 low{HUGE_VAL, HUGE_VAL};
  Vector2 high{-HUGE_VAL, -HUGE_VAL};
};

// The shapes of a GeoJSON text (RFC 7946). The page decides whether the coordinates are degrees or
// metres, since that depends on the scene.
struct ScopeMap {
  std::string json = "null";  // As server/scope/map_shapes.js reads it.
  Extent extent;
};

// Both throw a FormatError that names the place and the cause.
ScopeMap ParseScopeMap(std::string_view geojson);
ScopeMap ReadScopeMap(const std::string& path);

// Why the map will not be seen under the traffic, or else nothing. `traffic_deg` is in longitude
// and latitude, and is empty if the traffic is not placed on the Earth.
std::string DescribeMisfit(const ScopeMap& map, const Extent& traffic_m, const Extent& traffic_deg);

}  // namespace radartrack
