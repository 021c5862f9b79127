#include "radartrack/core/tracking/internal/events/shapes.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace radartrack {
namespace {

bool IsRightOf(Vector2 point, Vector2 start, Vector2 end) {
  return Dot(point - start, Clockwise(end - start)) > 0;
}

// An edge is straight in longitude and latitude, as in GeoJSON, and so is curved on the map.
std::vector<Vector2> OnMap(std::span<const Vector2> points_deg, const LocalFrame& map) {
  constexpr double kLongestPieceDeg = 0.05;
  constexpr double kMostPiecesOfAnEdge = 32;
  std::vector<Vector2> points_m;
  Vector2 last_deg = points_deg.front();
  for (const Vector2& next_deg : points_deg) {
    const Vector2 step_deg{std::remainder(next_deg.x - last_deg.x, 360), next_deg.y - last_deg.y};
    const double pieces =
        std::clamp(std::ceil(Length(step_deg) / kLongestPieceDeg), 1.0, kMostPiecesOfAnEdge);
    for (int piece = 1; piece <= pieces; ++piece) {
      const Vector2 at_deg = next_deg - (1 - piece / pieces) * step_deg;
      // The far side of the Earth would lie on top of the near one.
      if (map.Facing({at_deg.y, at_deg.x}) <= 0) return {};
      points_m.push_back(Horizontal(map.ToMap({at_deg.y, at_deg.x})));
    }
    last_deg = next_deg;
  }
  return points_m;
}

void Enclose(Vector2 point_m, Shape& shape) {
  shape.min_m = {std::min(shape.min_m.x, point_m.x), std::min(shape.min_m.y, point_m.y)};
  shape.max_m = {std::max(shape.max_m.x, point_m.x), std::max(shape.max_m.y, point_m.y)};
}

Shape EmptyShape() { return {.min_m = {HUGE_VAL, HUGE_VAL}, .max_m = {-HUGE_VAL, -HUGE_VAL}}; }

Shape ShapeOf(const std::vector<Vector2>& points_m, const std::vector<Vector2>& points_deg,
              bool closed, const LocalFrame* map) {
  Shape shape = EmptyShape();
  if (points_m.empty() && map == nullptr) return shape;
  std::vector<Vector2> outline = points_m.empty() ? points_deg : points_m;
  if (closed) outline.push_back(outline.front());
  shape.points_m = points_m.empty() ? OnMap(outline, *map) : std::move(outline);
  for (const Vector2& point_m : shape.points_m) Enclose(point_m, shape);
  return shape;
}

}  // namespace

int CrossingOf(Vector2 from, Vector2 to, Vector2 start, Vector2 end) {
  const bool ends_right = IsRightOf(to, start, end);
  if (IsRightOf(from, start, end) == ends_right) return 0;
  // The step is always taken in one direction, so that a step back undoes it even at a joint.
  if (!ends_right) std::swap(from, to);
  if (IsRightOf(start, from, to) == IsRightOf(end, from, to)) return 0;
  return ends_right ? 1 : -1;
}

double Shape::SigmasFrom(Vector2 place_m, const Covariance2& covariance) const {
  // The metric is that of the covariance, which has a floor so that it can be inverted.
  const Covariance2 metric = Widened(covariance, 1e-9 + 1e-6 * covariance.Trace()).Inverse();
  double least = HUGE_VAL;
  for (std::size_t i = 1; i < points_m.size(); ++i) {
    const Vector2 piece_m = points_m[i] - points_m[i - 1];
    const Vector2 offset_m = place_m - points_m[i - 1];
    const double length = metric.Along(piece_m);
    const double share =
        length > 0 ? std::clamp(Dot(offset_m, metric * piece_m) / length, 0.0, 1.0) : 0;
    least = std::min(least, metric.Along(offset_m - share * piece_m));
  }
  return std::sqrt(std::max(least, 0.0));
}

int Shape::NetCrossings(Vector2 from_m, Vector2 to_m) const {
  int net = 0;
  for (std::size_t i = 1; i < points_m.size(); ++i) {
    net += CrossingOf(from_m, to_m, points_m[i - 1], points_m[i]);
  }
  return net;
}

void ShapeIndex::ForEachCell(Vector2 low_m, Vector2 high_m, const auto& visit) const {
  const auto cell = [](double offset_m, double cells_per_m) {
    return static_cast<int>(std::clamp(offset_m * cells_per_m, 0.0, kCellsASide - 1.0));
  };
  low_m = low_m - all_.min_m;
  high_m = high_m - all_.min_m;
  for (int row = cell(low_m.y, cells_per_m_.y); row <= cell(high_m.y, cells_per_m_.y); ++row) {
    for (int column = cell(low_m.x, cells_per_m_.x); column <= cell(high_m.x, cells_per_m_.x);
         ++column) {
      visit(row * kCellsASide + column);
    }
  }
}

ShapeIndex::ShapeIndex(const SceneConfig& config, const LocalFrame* map) : all_(EmptyShape()) {
  for (const EventZone& zone : config.zones) {
    shapes_.push_back(ShapeOf(zone.polygon_m, zone.polygon_deg, /*closed=*/true, map));
  }
  for (const EventLine& line : config.lines) {
    shapes_.push_back(ShapeOf(line.points_m, line.points_deg, /*closed=*/false, map));
  }
  for (const Shape& shape : shapes_) {
    for (const Vector2& point_m : shape.points_m) Enclose(point_m, all_);
  }
  const Vector2 size_m = all_.max_m - all_.min_m;
  cells_per_m_ = {kCellsASide / std::max(size_m.x, 1.0), kCellsASide / std::max(size_m.y, 1.0)};
  std::vector<std::vector<Listing>> cells(std::size_t{kCellsASide} * kCellsASide);
  const auto below = [](double value) {
    return std::nextafter(static_cast<float>(value), -HUGE_VALF);
  };
  for (std::uint32_t number = 0; number < shapes_.size(); ++number) {
    const Shape& shape = shapes_[number];
    if (shape.points_m.empty()) continue;
    const Listing listing{below(shape.min_m.x), below(shape.min_m.y), -below(-shape.max_m.x),
                          -below(-shape.max_m.y), number};
    ForEachCell(shape.min_m, shape.max_m, [&](int cell) { cells[cell].push_back(listing); });
  }
  cell_starts_ = {0};
  for (const std::vector<Listing>& cell : cells) {
    listings_.insert(listings_.end(), cell.begin(), cell.end());
    cell_starts_.push_back(listings_.size());
  }
}

void ShapeIndex::Find(Vector2 low_m, Vector2 high_m, std::vector<std::uint32_t>& found) const {
  if (!all_.MayReach(low_m, high_m)) return;
  ForEachCell(low_m, high_m, [&](int cell) {
    for (std::uint32_t i = cell_starts_[cell]; i < cell_starts_[cell + 1]; ++i) {
      const Listing& shape = listings_[i];
      const double gap_m = std::max(std::max(shape.west_m - high_m.x, low_m.x - shape.east_m),
                                    std::max(shape.south_m - high_m.y, low_m.y - shape.north_m));
      if (gap_m <= 0) found.push_back(shape.number);
    }
  });
}

}  // namespace radartrack
