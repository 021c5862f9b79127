#include "radartrack/core/association/point_grid.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <numeric>

namespace radartrack {
namespace {

constexpr std::size_t kPointsWorthAGrid = 12;
constexpr double kCrowdedCell = 8;
constexpr int kMaxRefinements = 4;
constexpr double kSmallestSide = 1e-3;

}  // namespace

void PointGrid::Build(std::span<const Vector2> points) {
  low_ = high_ = points.empty() ? Vector2{} : points.front();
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
    const Cell last = CellOf(high_);
    columns_ = std::bit_ceil(static_cast<std::uint64_t>(last.column + 1));
    rows_ = std::bit_ceil(static_cast<std::uint64_t>(last.row + 1));
  }
  double crowding = Count(points);
  for (int pass = 0; pass < kMaxRefinements && cells_per_unit_ > 0 && crowding > kCrowdedCell;
       ++pass) {
    cells_per_unit_ = std::min(cells_per_unit_ * std::sqrt(crowding / 2), 1 / kSmallestSide);
    columns_ = std::bit_ceil(static_cast<std::uint64_t>(std::sqrt(count) * kNarrowness));
    rows_ = std::bit_ceil(static_cast<std::uint64_t>(std::sqrt(count) / kTallness));
    crowding = Count(points);
  }

  std::partial_sum(cell_start_.begin(), cell_start_.end(), cell_start_.begin());
  entries_.resize(points.size() + kUsualRun);
  for (auto i = static_cast<std::uint32_t>(points.size()); i-- > 0;) {
    entries_[--cell_start_[cell_of_point_[i]]] = {points[i], i};
  }
}

double PointGrid::Count(std::span<const Vector2> points) {
  cell_start_.assign(columns_ * rows_ + 1, 0);
  cell_of_point_.resize(points.size());
  std::uint64_t pairs = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Cell cell = CellOf(points[i]);
    cell_of_point_[i] = (cell.row & (rows_ - 1)) * columns_ + (cell.column & (columns_ - 1));
    pairs += cell_start_[cell_of_point_[i]]++;
  }
  return pairs == 0 ? 1 : 1 + 2 * static_cast<double>(pairs) / static_cast<double>(points.size());
}

}  // namespace radartrack
