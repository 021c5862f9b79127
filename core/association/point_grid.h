#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/geometry/plane.h"

namespace radartrack {

// A spatial index of points: a flat grid with about one point to two cells.
//
// A row's points lie together, so the cells are tall and narrow: most searches read one short run.
//
// Where the points bunch, the cells shrink and the grid wraps around, so a dense airport in a wide
// sky costs no more than even traffic. A grid that is reused stops allocating.
class PointGrid {
 public:
  void Build(std::span<const Vector2> points);

  // Writes the indices of the points within `radius` of `centre` to `found`, and returns the part
  // that it filled. It stops when `found` is full.
  std::span<std::uint32_t> Near(Vector2 centre, double radius,
                                std::span<std::uint32_t> found) const;

 private:
  // A cell against the square that holds one point on average.
  static constexpr double kNarrowness = 4;
  static constexpr double kTallness = 2;
  // Few searches find more entries than this in one row.
  static constexpr std::uint32_t kUsualRun = 3;

  struct Entry {
    Vector2 point;
    std::uint32_t index = 0;
  };
  struct Cell {
    std::int64_t column = 0;
    std::int64_t row = 0;
  };

  // Counts the points in each cell, and returns how many share the average point's cell.
  double Count(std::span<const Vector2> points);
  // The nearest cell, before the grid is wrapped around. Even a NaN has one.
  Cell CellOf(Vector2 point) const;

  // The corners of the box that holds the points.
  Vector2 low_;
  Vector2 high_;
  double cells_per_unit_ = 0;  // In the mean of the two directions.
  std::int64_t columns_ = 1;   // Powers of two.
  std::int64_t rows_ = 1;
  std::vector<std::uint32_t> cell_of_point_;
  std::vector<std::uint32_t> cell_start_;
  std::vector<Entry> entries_;  // By cell, and then a few that a search may read and ignore.
};

inline PointGrid::Cell PointGrid::CellOf(Vector2 point) const {
  const auto along = [](double value, double low, double high, double cells_per_unit) {
    return static_cast<std::int64_t>((Min(high, Max(low, value)) - low) * cells_per_unit);
  };
  return {along(point.x, low_.x, high_.x, cells_per_unit_ * kNarrowness),
          along(point.y, low_.y, high_.y, cells_per_unit_ / kTallness)};
}

inline std::span<std::uint32_t> PointGrid::Near(Vector2 centre, double radius,
                                                std::span<std::uint32_t> found) const {
  std::size_t count = 0;
  const double radius_squared = radius * radius;
  const auto test = [&](std::uint32_t i, std::uint32_t end) {
    const Vector2 offset = entries_[i].point - centre;
    found[count] = entries_[i].index;
    count += static_cast<std::size_t>(Dot(offset, offset) <= radius_squared) &
             static_cast<std::size_t>(i < end);
  };
  const auto search = [&](std::uint32_t begin, std::uint32_t end) {
    // Testing a few too many is cheaper than a loop whose length the processor cannot foresee.
    if (count + kUsualRun <= found.size()) {
      for (std::uint32_t i = 0; i < kUsualRun; ++i) test(begin++, end);
    }
    for (; begin < end && count < found.size(); ++begin) test(begin, end);
  };

  const Cell low = CellOf(centre - Vector2{radius, radius});
  const Cell high = CellOf(centre + Vector2{radius, radius});
  const std::int64_t first = low.column & (columns_ - 1);
  const std::int64_t last = first + std::min(high.column - low.column + 1, columns_);
  const std::int64_t top = std::min(high.row, low.row + rows_ - 1);
  for (std::int64_t row = low.row; row <= top; ++row) {
    const std::uint32_t* start = &cell_start_[(row & (rows_ - 1)) * columns_];
    search(start[first], start[std::min(last, columns_)]);
    if (last > columns_) search(start[0], start[last - columns_]);
  }
  return found.first(count);
}

}  // namespace radartrack
