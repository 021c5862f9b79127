#include "radartrack/core/filters/alpha_beta_gamma_filter.h"

#include <gmock/gmock.h>

#include <cmath>
#include <random>
#include <stdexcept>
#include <vector>

#include "radartrack/core/filters/kalman_filter.h"
#include "radartrack/tests/core/filters/series.h"

namespace radartrack {
namespace {

using enum FilterOrder;
using enum GammaConvention;
using test::ExpectState;
using testing::HasSubstr;

std::vector<KinematicState> RunFromZero(const Gains& gains, double interval_s) {
  auto filter = AlphaBetaGammaFilter::FromGains(gains, interval_s);
  filter.Start({});
  std::vector<KinematicState> states;
  for (const double measurement : test::kSeries) {
    filter.Predict(interval_s);
    filter.Update(measurement);
    states.push_back(filter.state());
  }
  return states;
}

// kalbee 1.0.0: AlphaBetaGammaFilter(zeros((3, 1)), 0.5, 0.4, 0.1), then predict(dt=1) and
// update(z, dt=1) for each z of kSeries.
TEST(AlphaBetaGammaFilter, AgreesWithKalbee) {
  const std::vector<KinematicState> expected = {
      {0.5, 0.4, 0.05},
      {1.4625, 0.88, 0.10375},
      {2.7471875, 1.266, 0.13903125},
      {3.9913515625, 1.33195, 0.12989609375},
      {5.244124804687, 1.34654625, 0.1154836132812},
      {6.324206430664, 1.20266471875, 0.08306297021484},
      {7.384201317261, 1.138366635156, 0.06464283848877},
      {8.177444685831, 0.9010537249805, 0.0268983699057},
      {9.095973797882, 0.9311730565806, 0.0273009901175},
      {10.02039867476, 0.9421551068895, 0.02526112264143}};
  for (const Gains& gains :
       {HandGains(0.5, 0.4, 0.1, kOverTwoTSquared), HandGains(0.5, 0.4, 0.05, kOverTSquared),
        HandGains(0.5, 0.4, 0.025, kTwiceOverTSquared)}) {
    const auto states = RunFromZero(gains, 1);
    for (std::size_t i = 0; i < expected.size(); ++i) ExpectState(states[i], expected[i]);
  }
}

// The same, with each dt from kUnevenIntervalsS.
TEST(AlphaBetaGammaFilter, AgreesWithKalbeeAtIntervalsNoShorterThanItsOwn) {
  auto filter = AlphaBetaGammaFilter::FromGains({0.5, 0.4, 0.1}, 0.5);
  filter.Start({});
  for (std::size_t i = 0; i < test::kSeries.size(); ++i) {
    filter.Predict(test::kUnevenIntervalsS[i]);
    filter.Update(test::kSeries[i]);
  }
  ExpectState(filter.state(), {9.014847073097, 0.5139078696289, 0.01119838339191});
}

// filterpy 2.0.0: GHKFilter(0, 0, 0, dt=0.5, g=0.6, h=0.3, k=0.02) and GHFilter(0, 0, dt=2, g=0.6,
// h=0.2 or 0), then update(z) for each z of kSeries.
TEST(AlphaBetaGammaFilter, AgreesWithFilterpy) {
  const std::vector<KinematicState> expected = {{0.6, 0.6, 0.16},
                                                {1.568, 1.328, 0.3328},
                                                {2.76944, 1.99024, 0.465024},
                                                {3.8690752, 2.2691392, 0.47739392},
                                                {5.085327616, 2.529844736, 0.4832628736},
                                                {6.16426313728, 2.52508146688, 0.417557618688},
                                                {7.311599429222, 2.56646113239, 0.372917846999},
                                                {8.136577890517, 2.248053220114, 0.2382866907922},
                                                {9.176156134769, 2.252962363357, 0.2078242368845},
                                                {10.13144613842, 2.159705274164, 0.1552457815152}};
  const auto states = RunFromZero(HandGains(0.6, 0.3, 0.02, kTwiceOverTSquared), 0.5);
  for (std::size_t i = 0; i < expected.size(); ++i) ExpectState(states[i], expected[i]);
  ExpectState(RunFromZero({0.6, 0.2}, 2).back(), {10.0118515712, 0.5037324032});
  ExpectState(RunFromZero({0.6}, 2).back(), {9.3463501824});
}

TEST(AlphaBetaGammaFilter, RefusesUnstableGainsAndWarnsOfNoisyOnes) {
  EXPECT_THAT(
      [] {
        AlphaBetaGammaFilter::FromGains({1.5, 1.2}, 1);
      },
      testing::ThrowsMessage<std::invalid_argument>(HasSubstr("0 < beta < 4 - 2 alpha = 1")));
  EXPECT_THAT(AlphaBetaGammaFilter::FromGains({1.5, 0.5}, 1).warning(),
              testing::Optional(HasSubstr("4.33333 times")));
  EXPECT_FALSE(AlphaBetaGammaFilter::FromGains({0.5, 0.4, 0.1}, 1).warning());
}

TEST(AlphaBetaGammaFilter, HasAVelocityAtItsSecondMeasurementAndAnAccelerationAtItsThird) {
  const KinematicState start{5000, -40, 3};
  auto filter = AlphaBetaGammaFilter::FromNoise(kAlphaBetaGamma, 0.1, 50);
  filter.Predict(100, 9.8);
  EXPECT_EQ(filter.Update(start.position), 0);
  filter.Predict(2);
  filter.Update(Extrapolate(start, 2).position);
  ExpectState(filter.state(), {4926, -37, 0});
  filter.Predict(5);
  filter.Update(Extrapolate(start, 7).position);
  ExpectState(filter.state(), Extrapolate(start, 7));
}

TEST(AlphaBetaGammaFilter, SettlesOnTheGainsOfEachIntervalsIndex) {
  for (const FilterOrder order : {kAlpha, kAlphaBeta, kAlphaBetaGamma}) {
    auto filter = AlphaBetaGammaFilter::FromIndex(order, 0.4, 2);
    for (int i = 0; i < 50; ++i) {
      filter.Predict(2);
      filter.Update(0);
    }
    for (const double interval_s : {2.0, 0.1, 30.0}) {
      filter.Predict(interval_s / 2);
      filter.Predict(interval_s / 2);
      filter.Update(0);
      const Gains expected = SteadyStateGains(order, 0.1 * interval_s * interval_s);
      EXPECT_NEAR(filter.gains().alpha, expected.alpha, 1e-12);
      EXPECT_NEAR(filter.gains().beta, expected.beta, 1e-12);
      EXPECT_NEAR(filter.gains().gamma, expected.gamma, 1e-12);
    }
  }
}

TEST(AlphaBetaGammaFilter, WeighsMeasurementsOfOneInstantAsAKalmanFilterDoes) {
  auto filter = AlphaBetaGammaFilter::FromNoise(kAlphaBetaGamma, 1, 2);
  KalmanFilter kalman(KalmanFilter::Model::kConstantAcceleration, 1, {{.sigma = {1, 1, 1}}});
  const auto step = [&](double interval_s, double measurement) {
    filter.Predict(interval_s);
    filter.Update(measurement);
    kalman.Predict(interval_s);
    kalman.UpdatePosition(measurement, 2);
  };
  for (int i = 0; i < 100; ++i) step(1, 0);
  step(1, 3);
  step(0, -1);
  step(0, 5);
  ExpectState(filter.state(), kalman.state());
}

TEST(AlphaBetaGammaFilter, AveragesMeasurementsOfItsFirstInstant) {
  auto filter = AlphaBetaGammaFilter::FromGains({0.9, 0.5, 0.1}, 1);
  for (const double measurement : {1, 2, 6}) filter.Update(measurement);
  ExpectState(filter.state(), {3, 0, 0});
}

TEST(AlphaBetaGammaFilter, StaysCloseAtWildlyUnevenIntervals) {
  for (auto filter : {AlphaBetaGammaFilter::FromNoise(kAlphaBeta, 0.1, 1),
                      AlphaBetaGammaFilter::FromNoise(kAlphaBetaGamma, 0.1, 1),
                      AlphaBetaGammaFilter::FromGains({0.5, 0.2, 0.02}, 2)}) {
    std::mt19937 random(1);
    std::normal_distribution<double> noise;
    const std::array intervals_s = {0.0, 1e-6, 0.01, 0.5, 2.0, 4.0};
    double position = 0;
    double squared_error = 0;
    filter.Start({.velocity = 10});
    for (int i = 0; i < 10'000; ++i) {
      const double interval_s = intervals_s[random() % intervals_s.size()];
      position += 10 * interval_s;
      filter.Predict(interval_s);
      filter.Update(position + noise(random));
      squared_error += std::pow(filter.state().position - position, 2);
    }
    EXPECT_LT(squared_error / 10'000, 1);
  }
}

TEST(AlphaBetaGammaFilter, DoesNotLagAKnownAcceleration) {
  auto filter = AlphaBetaGammaFilter::FromGains({0.2, 0.02}, 1);
  for (int second = 0; second <= 100; ++second) {
    filter.Predict(1, -9.8);
    filter.Update(30.0 * second - 4.9 * second * second);
  }
  ExpectState(filter.state(), {3000 - 49000, 30 - 980, 0});
}

TEST(AlphaBetaGammaFilter, IsUnchangedByBadInput) {
  auto filter = AlphaBetaGammaFilter::FromNoise(kAlphaBeta, 1, 1);
  filter.Start({1, 2});
  EXPECT_THROW(filter.Predict(-1), std::invalid_argument);
  EXPECT_THROW(filter.Predict(1, INFINITY), std::invalid_argument);
  EXPECT_THROW(filter.Update(NAN), std::invalid_argument);
  ExpectState(filter.state(), {1, 2});
  EXPECT_THROW(AlphaBetaGammaFilter::FromNoise(kAlpha, 1, 0), std::invalid_argument);
}

}  // namespace
}  // namespace radartrack
