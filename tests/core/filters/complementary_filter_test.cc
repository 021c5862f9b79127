#include "radartrack/core/filters/complementary_filter.h"

#include <gtest/gtest.h>

#include <stdexcept>

#include "radartrack/tests/core/filters/series.h"

namespace radartrack {
namespace {

TEST(ComplementaryFilter, WeighsTheIntegralByTauOverTauPlusTheInterval) {
  ComplementaryFilter filter(3);
  double expected = 0.5;
  EXPECT_EQ(filter.Update(expected), 0);
  for (std::size_t i = 0; i < test::kSeries.size(); ++i) {
    const double interval_s = test::kUnevenIntervalsS[i];
    const double weight = 3 / (3 + interval_s);
    expected = weight * (expected + 0.8 * interval_s) + (1 - weight) * test::kSeries[i];
    filter.Predict(interval_s, 0.8);
    filter.Update(test::kSeries[i]);
    EXPECT_NEAR(filter.value(), expected, 1e-12);
  }
}

TEST(ComplementaryFilter, TurnsARatesBiasIntoAnErrorOfBiasTimesTau) {
  ComplementaryFilter filter(2);
  for (int i = 0; i < 1000; ++i) {
    filter.Predict(0.1, 0.3);
    filter.Update(0);
  }
  EXPECT_NEAR(filter.value(), 0.6, 1e-9);
}

TEST(ComplementaryFilter, GoesTheShortWayRoundInBothDirections) {
  ComplementaryFilter filter(1, 360);
  filter.Update(-2);
  EXPECT_EQ(filter.value(), 358);
  filter.Predict(1, 1);
  EXPECT_EQ(filter.Update(5), 6);
  EXPECT_EQ(filter.value(), 2);
  filter.Predict(1, -1);
  EXPECT_EQ(filter.Update(351), -10);
  EXPECT_EQ(filter.value(), 356);
  filter.Predict(1, 4);
  filter.Predict(1, -1e-20);
  EXPECT_EQ(filter.value(), 0);
}

TEST(ComplementaryFilter, GivesNoWeightAfterAZeroInterval) {
  ComplementaryFilter filter(1);
  filter.Update(4);
  filter.Predict(0, 100);
  EXPECT_EQ(filter.Update(9), 5);
  EXPECT_EQ(filter.value(), 4);
  EXPECT_THROW(ComplementaryFilter(0), std::invalid_argument);
}

}  // namespace
}  // namespace radartrack
