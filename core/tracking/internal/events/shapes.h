#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/geometry/local_frame.h"
#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

// 1 if the step from `from` to `to` passes from the left of the piece `start`-`end` to its right,
// -1 if from its right to its left, and otherwise 0. A point that is on a line counts as left of
// it, so a step through the joint of two pieces crosses only one.
int CrossingOf(Vector2 from, Vector2 to, Vector2 start, Vector2 end);

// A zone's border, whose last point is its first, or a line, in a track's frame.
struct Shape {
  bool MayReach(Vector2 low_m, Vector2 high_m) const {
    return low_m.x <= max_m.x && high_m.x >= min_m.x && low_m.y <= max_m.y && high_m.y >= min_m.y;
  }
  // How far a place is from the nearest piece, in deviations of that place towards the piece.
  double SigmasFrom(Vector2 place_m, const Covariance2& covariance) const;
  // The sum of CrossingOf over its pieces.
  int NetCrossings(Vector2 from_m, Vector2 to_m) const;

  std::vector<Vector2> points_m;  // Empty if it is in degrees, and the frame is not on the Earth.
  Vector2 min_m;
  Vector2 max_m;
};

// A scene's zones and then its lines, numbered in that order, with a grid by which to find them.
class ShapeIndex {
 public:
  // `map` is null for a frame that is not placed on the Earth.
  ShapeIndex(const SceneConfig& config, const LocalFrame* map);

  const Shape& operator[](std::uint32_t number) const { return shapes_[number]; }
  // Adds the numbers of the shapes that may reach into a box. Some may come more than once.
  void Find(Vector2 low_m, Vector2 high_m, std::vector<std::uint32_t>& found) const;

 private:
  static constexpr int kCellsASide = 64;

  void ForEachCell(Vector2 low_m, Vector2 high_m, const auto& visit) const;

  std::vector<Shape> shapes_;
  Shape all_;  // It has only the bounds of the others.
  Vector2 cells_per_m_;
  // The shapes of each cell lie together, with their bounds, so that a search reads little memory.
  struct Listing {
    float west_m, south_m, east_m, north_m;  // Rounded outwards.
    std::uint32_t number;
  };
  std::vector<Listing> listings_;
  std::vector<std::uint32_t> cell_starts_;
};

}  // namespace radartrack
