#include "radartrack/core/association/point_grid.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>

#include "radartrack/core/geometry/plane.h"

namespace radartrack {
namespace {

constexpr std::size_t kPointsWorthAGrid = 12;
constexpr double kCrowdedCell = 8;
constexpr int kMaxRefinements = 4;
constexpr double kSmallestSide = 1e-3;

}  // namespace

void PointGrid::Build(std::span<const Vector2> points) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  low_ = {kInfinity, kInfinity};
  high_ = {-kInfinity, -kInfinity};
  for (const Vector2& point : points) {
    low_ = {std::min(low_.x, point.x), std::min(low_.y, point.y)};
    high_ = {std::max(high_.x, point.x), std::max(high_.y, point.y)};
  }

  cells_per_unit_ = 0;
  columns_ = rows_ = 1;
  const auto count = static_cast<double>(points.size());
  if (points.size() >= kPointsWorthAGrid) {
    const Vector2 size = high_ - low_;
    const double side = std::max(
        {std::sqrt(size.x * size.y / count), std::max(size.x, size.y) / count, kSmallestSide});
    cells_per_unit_ = 1 / side;
    columns_ = std::bit_ceil(static_cast<std::uint64_t>(CellAlong(size.x) + 1));
    rows_ = std::bit_ceil(static_cast<std::uint64_t>(CellAlong(size.y) + 1));
  }
  double crowding = Count(points);
  for (int pass = 0; pass < kMaxRefinements && cells_per_unit_ > 0 && crowding > kCrowdedCell;
       ++pass) {
    cells_per_unit_ = std::min(cells_per_unit_ * std::sqrt(crowding / 2), 1 / kSmallestSide);
    columns_ = rows_ = std::bit_ceil(static_cast<std::uint64_t>(std::sqrt(count)));
    crowding = Count(points);
  }

  std::partial_sum(cell_start_.begin(), cell_start_.end(), cell_start_.begin());
  entries_.resize(points.size());
  for (auto i = static_cast<std::uint32_t>(points.size()); i-- > 0;) {
    entries_[--cell_start_[cell_of_point_[i]]] = {points[i], i};
  }
}

double PointGrid::Count(std::span<const Vector2> points) {
  cell_start_.assign(columns_ * rows_ + 1, 0);
  cell_of_point_.resize(points.size());
  std::uint64_t pairs = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vector2 offset = points[i] - low_;
    cell_of_point_[i] =
        (CellAlong(offset.y) & (rows_ - 1)) * columns_ + (CellAlong(offset.x) & (columns_ - 1));
    pairs += cell_start_[cell_of_point_[i]]++;
  }
  return pairs == 0 ? 1 : 1 + 2 * static_cast<double>(pairs) / static_cast<double>(points.size());
}

std::span<std::uint32_t> PointGrid::Near(Vector2 centre, double radius,
                                         std::span<std::uint32_t> found) const {
  std::size_t count = 0;
  const double radius_squared = radius * radius;
  const auto search = [&](std::uint32_t begin, std::uint32_t end) {
    for (std::uint32_t i = begin; i < end && count < found.size(); ++i) {
      const Vector2 offset = entries_[i].point - centre;
      found[count] = entries_[i].index;
      count += Dot(offset, offset) <= radius_squared ? 1 : 0;
    }
  };
  if (cells_per_unit_ == 0) {
    search(0, entries_.size());
    return found.first(count);
  }

  const auto cell = [this](double value, double low, double high) {
    return CellAlong(std::min(std::max(value, low), high) - low);
  };
  const std::int64_t left = cell(centre.x - radius, low_.x, high_.x);
  const std::int64_t bottom = cell(centre.y - radius, low_.y, high_.y);
  const std::int64_t width =
      std::min(cell(centre.x + radius, low_.x, high_.x) - left + 1, columns_);
  const std::int64_t top = std::min(cell(centre.y + radius, low_.y, high_.y), bottom + rows_ - 1);
  const std::int64_t first = left & (columns_ - 1);
  const std::int64_t last = first + width;
  for (std::int64_t row = bottom; row <= top; ++row) {
    const std::uint32_t* start = &cell_start_[(row & (rows_ - 1)) * columns_];
    search(start[first], start[std::min(last, columns_)]);
    if (last > columns_) search(start[0], start[last - columns_]);
  }
  return found.first(count);
}

}  // namespace radartrack
