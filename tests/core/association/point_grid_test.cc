#include "radartrack/core/association/point_grid.h"

#include <gmock/gmock.h>

#include <algorithm>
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
  constexpr std::uint32_t kUntouched = UINT32_MAX;
  for (std::size_t room = 0; room < 8; ++room) {
    std::vector<std::uint32_t> found(room + 4, kUntouched);
    EXPECT_EQ(grid.Near({5, 5}, 1, std::span(found).first(room)).size(), room);
    EXPECT_EQ(found[room], kUntouched);
  }
}

TEST(PointGrid, AnEndlessRadiusFindsEveryPointOnceAndANanNone) {
  std::vector<Vector2> points;
  PointGrid grid;
  std::vector<std::uint32_t> found(64);
  for (int size = 0; size < 40; ++size) {
    grid.Build(points);
    EXPECT_EQ(grid.Near({}, HUGE_VAL, found).size(), size);
    EXPECT_TRUE(grid.Near({}, NAN, found).empty());
    points.push_back(size * Vector2{std::sin(size), std::cos(size)});
  }
}

}  // namespace
}  // namespace radartrack
