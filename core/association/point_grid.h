#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/geometry/coordinates.h"

namespace radartrack {

// A spatial index of points: a flat grid with about one point a cell.
//
// Where the points bunch, the cells shrink and the grid wraps around, so a dense airport in a wide
// sky costs no more than even traffic. A grid that is reused stops allocating.
class PointGrid {
 public:
  void Build(std::span<const Vector2> points);

  // The corners of the box that holds the points.
  Vector2 low() const { return low_; }
  Vector2 high() const { return high_; }

  // Writes the indices of the points within `radius` of `centre` to `found`, and returns the part
  // that it filled. It stops when `found` is full.
  std::span<std::uint32_t> Near(Vector2 centre, double radius,
                                std::span<std::uint32_t> found) const;

 private:
  struct Entry {
    Vector2 point;
    std::uint32_t index = 0;
  };

  // Counts the points in each cell, and returns how many share the average point's cell.
  double Count(std::span<const Vector2> points);
  std::int64_t CellAlong(double offset) const {
    return static_cast<std::int64_t>(offset * cells_per_unit_);
  }

  Vector2 low_;
  Vector2 high_;
  double cells_per_unit_ = 0;
  std::int64_t columns_ = 1;  // Powers of two.
  std::int64_t rows_ = 1;
  std::vector<std::uint32_t> cell_of_point_;
  std::vector<std::uint32_t> cell_start_;
  std::vector<Entry> entries_;  // By cell.
};

}  // namespace radartrack
