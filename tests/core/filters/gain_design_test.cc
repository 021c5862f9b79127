#include "radartrack/core/filters/gain_design.h"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "radartrack/core/filters/alpha_beta_gamma_filter.h"

namespace radartrack {
namespace {

TEST(GainDesign, NamesTheBrokenRuleInTheUsersConvention) {
  const auto rule = [](double alpha, double beta, double gamma, GammaConvention convention) {
    return BrokenStabilityRule(HandGains(alpha, beta, gamma, convention), convention).value_or("");
  };
  using enum GammaConvention;
  using testing::EndsWith;
  EXPECT_EQ(rule(2, 0, 0, kOverTSquared),
            "unstable gains: alpha is 2, but the rule is 0 < alpha < 2");
  EXPECT_THAT(rule(NAN, 0, 0, kOverTSquared), EndsWith("0 < alpha < 2"));
  EXPECT_THAT(rule(1, 0, 1, kOverTSquared), EndsWith("0 < beta < 4 - 2 alpha = 2"));
  EXPECT_THAT(rule(1, 0.5, 2, kOverTwoTSquared), EndsWith("< 4 alpha beta / (2 - alpha) = 2"));
  EXPECT_THAT(rule(1, 0.5, 1, kOverTSquared), EndsWith("< 2 alpha beta / (2 - alpha) = 1"));
  EXPECT_THAT(rule(1, 0.5, 0.5, kTwiceOverTSquared), EndsWith("< alpha beta / (2 - alpha) = 0.5"));
  EXPECT_EQ(rule(1, 0.5, 0.49, kTwiceOverTSquared), "");
}

TEST(GainDesign, CallsStableExactlyTheGainsWhoseErrorsDieAway) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> gain(-0.2, 2.2);
  int stable = 0;
  int unstable = 0;
  for (int trial = 0; trial < 500; ++trial) {
    const Gains gains{gain(random), 1.5 * gain(random), trial % 2 == 0 ? 2 * gain(random) : 0};
    KinematicState error{.position = 1};
    for (int i = 0; i < 2000 && std::abs(error.position) < 1e9; ++i) {
      error = Extrapolate(error, 1);
      error = {(1 - gains.alpha) * error.position, error.velocity - gains.beta * error.position,
               error.acceleration - gains.gamma / 2 * error.position};
    }
    const double size = std::abs(error.position) + std::abs(error.velocity);
    if (size > 1e-6 && size < 1e6) continue;  // Too near the edge to tell.
    ++(size < 1 ? stable : unstable);
    EXPECT_EQ(BrokenStabilityRule(gains).has_value(), size > 1) << trial;
  }
  EXPECT_GT(stable, 100);
  EXPECT_GT(unstable, 100);
}

TEST(GainDesign, NoiseRatiosMatchASimulation) {
  for (const Gains& gains :
       {Gains{0.3}, Gains{0.5, 0.2}, Gains{1.5, 0.5}, Gains{0.5, 0.4, 0.1}, Gains{1, 1.5, 2}}) {
    constexpr int kSteps = 100'000;
    auto filter = AlphaBetaGammaFilter::FromGains(gains, 2.5);
    filter.Start({});
    std::mt19937 random(1);
    std::normal_distribution<double> noise;
    NoiseRatios measured;
    for (int i = 0; i < kSteps; ++i) {
      filter.Predict(2.5);
      measured.innovation += std::pow(filter.Update(noise(random)), 2) / kSteps;
      measured.position += std::pow(filter.state().position, 2) / kSteps;
      measured.velocity += std::pow(filter.state().velocity, 2) / kSteps;
      measured.acceleration += std::pow(filter.state().acceleration, 2) / kSteps;
    }
    const NoiseRatios expected = SteadyNoiseRatios(gains, 2.5);
    EXPECT_NEAR(measured.position, expected.position, 0.03 * expected.position);
    EXPECT_NEAR(measured.velocity, expected.velocity, 0.03 * expected.velocity);
    EXPECT_NEAR(measured.acceleration, expected.acceleration, 0.03 * expected.acceleration);
    EXPECT_NEAR(measured.innovation, expected.innovation, 0.03 * expected.innovation);
  }
}

}  // namespace
}  // namespace radartrack
