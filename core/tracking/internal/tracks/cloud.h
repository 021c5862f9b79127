#pragma once

#include <span>
#include <vector>

#include "radartrack/core/tracking/internal/sensors/measurement.h"
#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// A sample of the plots of a track's latest looks, each relative to where the track then was. It
// shows whether they lie on one object or on two.
class Cloud {
 public:
  static constexpr std::uint32_t kMostLooks = 12;

  struct Point {
    Vector2 offset_m() const { return {x_m, y_m}; }

    float x_m = 0;
    float y_m = 0;
    float plots = 0;        // How many it stands for.
    std::uint32_t age = 0;  // In looks.
  };

  // Adds one look's plots.
  void Add(std::span<const Measurement* const> plots, Vector2 centre_m);
  // Adds the points of a cloud whose track is `offset_m` from this one's.
  void Absorb(const Cloud& other, Vector2 offset_m);
  // Keeps the points that lie farther than `cut_m` along a unit vector.
  void KeepBeyond(Vector2 axis, double cut_m);
  // Makes the points relative to their own mean, and returns where that was.
  Vector2 Centre();

  std::span<const Point> points() const { return points_; }
  std::uint32_t looks() const { return points_.empty() ? 0 : points_.front().age + 1; }

 private:
  friend struct Schema<Cloud>;

  std::vector<Point> points_;  // The oldest first.
};

// The weighted mean and covariance of some points.
struct Scatter {
  void Add(Vector2 point_m, double weight) {
    plots += weight;
    sum_m = sum_m + weight * point_m;
    squares_m2 = squares_m2 + weight * Outer(point_m);
  }
  Vector2 Mean() const { return (1 / plots) * sum_m; }
  Covariance2 Spread() const { return (1 / plots) * squares_m2 - Outer(Mean()); }

  static Covariance2 Outer(Vector2 v) { return {v.x * v.x, v.x * v.y, v.y * v.y}; }

  double plots = 0;
  Vector2 sum_m;
  Covariance2 squares_m2;
};

}  // namespace radartrack
