#include "radartrack/core/evaluation/statistics.h"

#include <gtest/gtest.h>

#include <random>

namespace radartrack {
namespace {

TEST(Statistics, QuantileCountsFromTheSmallest) {
  const std::vector<double> values = {9, 1, 5, 7, 3};
  EXPECT_EQ(Quantile(values, 0), 1);
  EXPECT_EQ(Quantile(values, 0.5), 5);
  EXPECT_EQ(Quantile(values, 1), 9);
  EXPECT_EQ(Quantile({}, 0.5), 0);
}

TEST(Statistics, RobustSigmaIgnoresWildValues) {
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 4);
  std::vector<double> values(50'000);
  for (double& value : values) value = noise(random);
  EXPECT_NEAR(RobustSigma(values), 4, 0.04);
  values.insert(values.end(), 5000, 1e6);
  EXPECT_NEAR(RobustSigma(values), 4, 0.04);
  EXPECT_EQ(RobustSigma({}), 0);
  EXPECT_EQ(RobustSigma({0, 0, 0}), 0);
}

}  // namespace
}  // namespace radartrack
