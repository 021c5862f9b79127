#include "radartrack/core/filters/gains.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <vector>

#include "radartrack/core/filters/gain_design.h"

namespace radartrack {
namespace {

using enum FilterOrder;

struct RiccatiSolution {
  FilterOrder order;
  double tracking_index;
  double position_gain;
  double velocity_gain_times_t;
  double acceleration_gain_times_t2;  // Half of our gamma.
  double innovation_variance_ratio;
};

// From SciPy's solver of the discrete Riccati equation.
const std::vector<RiccatiSolution> kRiccatiSolutions = {
    {kAlpha, 0.0001, 4.999875e-05, 0, 0, 1.00005},
    {kAlpha, 0.001, 0.000499875016, 0, 0, 1.00050013},
    {kAlpha, 0.01, 0.00498751562, 0, 0, 1.00501252},
    {kAlpha, 0.1, 0.0487656226, 0, 0, 1.05126562},
    {kAlpha, 0.5, 0.220695555, 0, 0, 1.28319555},
    {kAlpha, 1, 0.390388203, 0, 0, 1.6403882},
    {kAlpha, 2, 0.618033989, 0, 0, 2.61803399},
    {kAlpha, 10, 0.962912018, 0, 0, 26.962912},
    {kAlpha, 20, 0.990195136, 0, 0, 101.990195},
    {kAlpha, 21, 0.991090607, 0, 0, 112.241091},
    {kAlpha, 50, 0.9984051, 0, 0, 626.998405},
    {kAlpha, 1000, 0.999996, 0, 0, 250002},
    {kAlphaBeta, 0.0001, 0.0140425763, 9.92953888e-05, 0, 1.01424258},
    {kAlphaBeta, 0.001, 0.0437352106, 0.000977887923, 0, 1.04573546},
    {kAlphaBeta, 0.01, 0.131850991, 0.00931745142, 0, 1.15187599},
    {kAlphaBeta, 0.1, 0.36, 0.08, 0, 1.5625},
    {kAlphaBeta, 0.5, 0.628373457, 0.304805898, 0, 2.69087346},
    {kAlphaBeta, 1, 0.75, 0.5, 0, 4},
    {kAlphaBeta, 2, 0.854101966, 0.763932023, 0, 6.85410197},
    {kAlphaBeta, 10, 0.978713764, 1.45898034, 0, 46.9787138},
    {kAlphaBeta, 20, 0.992957397, 1.67840434, 0, 141.992957},
    {kAlphaBeta, 21, 0.993516745, 1.69089187, 0, 154.243517},
    {kAlphaBeta, 50, 0.998624482, 1.85439911, 0, 726.998624},
    {kAlphaBeta, 1000, 0.999996032, 1.99203978, 0, 252002},
    {kAlphaBetaGamma, 0.0001, 0.0886532023, 0.00411417849, 9.54644854e-05, 1.09727713},
    {kAlphaBetaGamma, 0.001, 0.181269224, 0.0181118292, 0.000904837431, 1.22140272},
    {kAlphaBetaGamma, 0.01, 0.350066776, 0.0751290037, 0.00806184361, 1.5386196},
    {kAlphaBetaGamma, 0.1, 0.604758751, 0.275753888, 0.0628682152, 2.53010029},
    {kAlphaBetaGamma, 0.5, 0.795373663, 0.599826965, 0.226178214, 4.88695645},
    {kAlphaBetaGamma, 1, 0.864317941, 0.79796229, 0.368350457, 7.37017117},
    {kAlphaBetaGamma, 2, 0.918903335, 1.02309428, 0.569549523, 12.3309633},
    {kAlphaBetaGamma, 10, 0.985332131, 1.54489183, 1.21110978, 68.1762296},
    {kAlphaBetaGamma, 20, 0.994531762, 1.71514633, 1.47895072, 182.87426},
    {kAlphaBetaGamma, 21, 0.994926475, 1.72523233, 1.49580228, 197.101625},
    {kAlphaBetaGamma, 50, 0.998791516, 1.86336392, 1.73816309, 827.48277},
    {kAlphaBetaGamma, 1000, 0.999996063, 1.99207115, 1.98418154, 254002.031},
};

TEST(Gains, MatchTheRiccatiEquation) {
  for (const RiccatiSolution& expected : kRiccatiSolutions) {
    SCOPED_TRACE(expected.tracking_index);
    const Gains gains = SteadyStateGains(expected.order, expected.tracking_index);
    EXPECT_NEAR(gains.alpha, expected.position_gain, 1e-8 * gains.alpha);
    EXPECT_NEAR(gains.beta, expected.velocity_gain_times_t, 1e-8 * gains.beta);
    EXPECT_NEAR(gains.gamma / 2, expected.acceleration_gain_times_t2, 1e-8 * gains.gamma);
    EXPECT_NEAR((1 - gains.alpha) * expected.innovation_variance_ratio, 1, 1e-7);
  }
}

// Working back from the root to the index needs no solver.
TEST(Gains, KeepTheirRelativeAccuracyAtEveryScale) {
  for (int step = -9000; step <= 3000; ++step) {
    const double odds = std::pow(10, step / 200.0);
    const double s = 1 / (1 + odds);
    const double alpha = odds * s * (1 + s);
    const double beta = 2 * odds * s * odds * s;

    const Gains third = AlphaBetaGammaGains(beta * odds / (1 + s));
    ASSERT_NEAR(third.alpha / alpha, 1, 1e-9) << odds;
    ASSERT_NEAR(third.beta / beta, 1, 1e-9) << odds;
    ASSERT_NEAR(third.gamma / (beta * beta / alpha), 1, 1e-9) << odds;
    const Gains second = AlphaBetaGains(beta / s);
    ASSERT_NEAR(second.alpha / alpha, 1, 1e-12) << odds;
    ASSERT_NEAR(second.beta / beta, 1, 1e-12) << odds;
    ASSERT_NEAR(AlphaGains(2 * alpha / s).alpha / alpha, 1, 1e-12) << odds;
  }
}

TEST(Gains, AreFiniteAndBoundedAroundEveryPowerOfTwo) {
  for (const FilterOrder order : {kAlpha, kAlphaBeta, kAlphaBetaGamma}) {
    for (int exponent = -1074; exponent <= 1023; ++exponent) {
      const double power = std::ldexp(1, exponent);
      for (const double index : {std::nextafter(power, 0), power}) {
        const auto [alpha, beta, gamma] = SteadyStateGains(order, index);
        ASSERT_TRUE(alpha >= 0 && alpha <= 1) << index;
        ASSERT_TRUE(beta >= 0 && beta <= 2) << index;
        ASSERT_TRUE(gamma >= 0 && gamma <= 4 + 1e-12) << index;
      }
    }
  }
}

TEST(Gains, ReachTheirLimits) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  for (const FilterOrder order : {kAlpha, kAlphaBeta, kAlphaBetaGamma}) {
    EXPECT_EQ(SteadyStateGains(order, 0), Gains{});
  }
  EXPECT_EQ(AlphaGains(kInfinity), (Gains{1, 0, 0}));
  EXPECT_EQ(AlphaBetaGains(kInfinity), (Gains{1, 2, 0}));
  const Gains limit = AlphaBetaGammaGains(kInfinity);
  EXPECT_DOUBLE_EQ(limit.alpha, 1);
  EXPECT_DOUBLE_EQ(limit.beta, 2);
  EXPECT_DOUBLE_EQ(limit.gamma, 4);
}

}  // namespace
}  // namespace radartrack
