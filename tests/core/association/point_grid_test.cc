#include "radartrack/core/association/point_grid.h"

#include <gmock/gmock.h>

#include <cmath>
#include <random>
#include <vector>

#include "radartrack/core/geometry/plane.h"

namespace radartrack {
namespace {

TEST(PointGrid, FindsWhatASearchOfEveryPointFinds) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit(-1, 1);
  PointGrid grid;
  for (int trial = 0; trial < 200; ++trial) {
    // A tight bunch among points spread wide, sometimes all on one line.
    const double bunch = std::pow(10, 2 * unit(random));
    const auto draw = [&] {
      const double scale = random() % 8 == 0 ? 1e4 : bunch;
      return Vector2{scale * unit(random), trial % 5 == 0 ? 0 : scale * unit(random)};
    };
    std::vector<Vector2> points(random() % 300);
    for (Vector2& point : points) point = draw();
    grid.Build(points);

    std::vector<std::uint32_t> found(points.size() + 1);
    for (int query = 0; query < 10; ++query) {
      const Vector2 centre = draw();
      const double radius = bunch * std::pow(10, 3 * unit(random));
      std::vector<std::uint32_t> expected;
      for (std::uint32_t i = 0; i < points.size(); ++i) {
        if (Length(points[i] - centre) <= radius) expected.push_back(i);
      }
      const auto near = grid.Near(centre, radius, found);
      std::ranges::sort(near);
      ASSERT_EQ(std::vector(near.begin(), near.end()), expected);
    }
  }
}

TEST(PointGrid, StopsWhenTheAnswerIsFull) {
  PointGrid grid;
  grid.Build(std::vector<Vector2>(1000, {5, 5}));
  std::vector<std::uint32_t> found(7);
  EXPECT_EQ(grid.Near({5, 5}, 1, found).size(), 7);
}

}  // namespace
}  // namespace radartrack
