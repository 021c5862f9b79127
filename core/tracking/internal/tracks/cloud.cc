#include "radartrack/core/tracking/internal/tracks/cloud.h"

#include <algorithm>
#include <functional>

namespace radartrack {

void Cloud::Add(std::span<const Measurement* const> plots, Vector2 centre_m) {
  constexpr std::size_t kMostPointsALook = 20;
  for (Point& point : points_) ++point.age;
  points_.erase(points_.begin(), std::ranges::partition_point(points_, [](const Point& point) {
                  return point.age >= kMostLooks;
                }));
  const std::size_t kept = std::min(plots.size(), kMostPointsALook);
  const float weight = static_cast<float>(plots.size()) / kept;
  for (std::size_t i = 0; i < kept; ++i) {
    const Vector2 offset_m = plots[(2 * i + 1) * plots.size() / (2 * kept)]->position_m - centre_m;
    points_.push_back({static_cast<float>(offset_m.x), static_cast<float>(offset_m.y), weight});
  }
}

void Cloud::Absorb(const Cloud& other, Vector2 offset_m) {
  for (Point point : other.points_) {
    point.x_m += offset_m.x;
    point.y_m += offset_m.y;
    points_.push_back(point);
  }
  std::ranges::stable_sort(points_, std::greater(), &Point::age);
}

void Cloud::KeepBeyond(Vector2 axis, double cut_m) {
  std::erase_if(points_, [&](const Point& point) { return Dot(point.offset_m(), axis) <= cut_m; });
}

Vector2 Cloud::Centre() {
  Scatter scatter;
  for (const Point& point : points_) scatter.Add(point.offset_m(), point.plots);
  const Vector2 mean_m = points_.empty() ? Vector2{} : scatter.Mean();
  for (Point& point : points_) {
    point.x_m -= mean_m.x;
    point.y_m -= mean_m.y;
  }
  return mean_m;
}

}  // namespace radartrack
