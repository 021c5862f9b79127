#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "radartrack/core/geometry/coordinates.h"
#include "radartrack/core/tracking/tables/bounds.h"

namespace radartrack {

// Checks fields, and keeps the first rule that one breaks. A field's name must outlive it.
class RuleChecker {
 public:
  struct BrokenRule {
    std::string_view field;
    std::string problem;  // Reads on from the field's name.
  };

  void Require(bool holds, std::string_view field, std::string problem);

  void Within(std::string_view field, double value, Bounds bounds) {
    if (!(value >= bounds.low && value <= bounds.high)) [[unlikely]] {
      Refuse(field, value, bounds);
    }
  }
  template <typename Value>
  void Within(std::string_view field, const std::optional<Value>& value, Bounds bounds) {
    if (value) Within(field, *value, bounds);
  }
  void Within(std::string_view field, const Vector3& vector, Bounds bounds) {
    for (const double value : {vector.x, vector.y, vector.z}) Within(field, value, bounds);
  }
  void NoLongerThan(std::string_view field, const std::string& text, double bytes) {
    if (text.size() > bytes) [[unlikely]]
      RefuseLength(field, text.size(), bytes);
  }
  void Place(const GeodeticPoint& point) {
    Within("latitude_deg", point.latitude_deg, kLatitudeDeg);
    Within("longitude_deg", point.longitude_deg, kLongitudeDeg);
    Within("height_m", point.height_m, {-1e4, 1e6});
  }

  const std::optional<BrokenRule>& broken() const { return broken_; }

 private:
  [[gnu::noinline]] void Refuse(std::string_view field, double value, Bounds bounds);
  [[gnu::noinline]] void RefuseLength(std::string_view field, std::size_t bytes, double most);

  std::optional<BrokenRule> broken_;
};

}  // namespace radartrack
