#include "radartrack/core/filters/moving_average.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <span>
#include <stdexcept>

#include "radartrack/tests/core/filters/series.h"

namespace radartrack {
namespace {

TEST(MovingAverage, IsTheMeanOfTheLatestMeasurements) {
  for (std::size_t window = 1; window <= 12; ++window) {
    MovingAverage average(window);
    for (std::size_t count = 1; count <= test::kSeries.size(); ++count) {
      const auto latest = std::span(test::kSeries).first(count).last(std::min(count, window));
      const double residual = count == 1 ? 0 : latest.back() - average.value();
      EXPECT_EQ(average.Update(latest.back()), residual);
      EXPECT_NEAR(average.value(), std::reduce(latest.begin(), latest.end()) / latest.size(),
                  1e-12);
    }
  }
  EXPECT_THROW(MovingAverage(0), std::invalid_argument);
}

TEST(MovingAverage, ForgetsAHugeMeasurementCompletely) {
  MovingAverage average(3);
  for (const double measurement : {1e30, 1.0, 2.0, 3.0}) average.Update(measurement);
  EXPECT_EQ(average.value(), 2);
}

}  // namespace
}  // namespace radartrack
