#include "radartrack/core/filters/kalman_filter.h"

#include <gtest/gtest.h>

#include <cmath>
#include <stdexcept>

#include "radartrack/core/filters/gains.h"
#include "radartrack/tests/core/filters/series.h"

namespace radartrack {
namespace {

using enum KalmanFilter::Model;

// After an update, the gain is the covariance's first column over the measurement's variance.
TEST(KalmanFilter, GainsConvergeToThoseOfTheTrackingIndex) {
  constexpr double kIntervalS = 4;
  constexpr double kSigma = 30;
  for (const KalmanFilter::Model model : {kConstantVelocity, kConstantAcceleration}) {
    for (const double manoeuvre_noise : {0.01, 0.5, 3.0, 60.0}) {
      KalmanFilter filter(model, manoeuvre_noise, {{.sigma = {1e3, 1e3, 1e3}}});
      double variance = 0;
      for (int i = 0; i < 500; ++i) {
        filter.Predict(kIntervalS);
        variance = filter.UpdatePosition(0, kSigma).variance / (kSigma * kSigma);
      }
      const double index = TrackingIndex(manoeuvre_noise, kSigma, kIntervalS);
      const Gains gains =
          model == kConstantVelocity ? AlphaBetaGains(index) : AlphaBetaGammaGains(index);
      const auto gain = [&](std::size_t row) {
        return filter.covariance(row, 0) / kSigma / kSigma;
      };
      EXPECT_NEAR(gain(0), gains.alpha, 1e-9);
      EXPECT_NEAR(gain(1) * kIntervalS, gains.beta, 1e-9);
      EXPECT_NEAR(gain(2) * 2 * kIntervalS * kIntervalS, gains.gamma, 1e-9);
      EXPECT_NEAR(variance * (1 - gains.alpha), 1, 1e-7);
    }
  }
}

// filterpy 2.0.0: KalmanFilter with P = diag(4, 9, 1) and R = 0.25. For each z of kSeries and dt of
// kUnevenIntervalsS, predict(u=0.1, B=[dt^2 / 2, dt, 0], Q=Q_discrete_white_noise(n, dt, 0.09)),
// then update(z).
TEST(KalmanFilter, AgreesWithFilterpy) {
  const auto check = [](KalmanFilter::Model model, const KinematicState& state,
                        const KinematicState& first_row) {
    KalmanFilter filter(model, 0.3, {{}, {.sigma = {2, 3, 1}}});
    for (std::size_t i = 0; i < test::kSeries.size(); ++i) {
      filter.Predict(test::kUnevenIntervalsS[i], {0, 0.1});
      filter.UpdatePosition(test::kSeries[i], 0.5, 1);
    }
    test::ExpectState(filter.state(0), {});
    test::ExpectState(filter.state(1), state);
    test::ExpectState({filter.covariance(3, 3), filter.covariance(3, 4), filter.covariance(3, 5)},
                      first_row);
  };
  check(kConstantVelocity, {10.00639980851, 0.9082367920898}, {0.1794148048934, 0.09534700319609});
  check(kConstantAcceleration, {9.986616205975, 0.889775990894, -0.02704500940639},
        {0.1992990375097, 0.1421625879802, 0.05068230305921});
}

// filterpy 2.0.0: one ExtendedKalmanFilter.update on (x, vx, y, vy), with the Jacobian of the range
// rate taken numerically, by complex steps.
TEST(KalmanFilter, RangeRateUpdateAgreesWithFilterpy) {
  KalmanFilter filter(kConstantVelocity, 1, {{{300, -20}, {30, 10}}, {{400, 35}, {20, 15}}});
  const auto innovation = filter.UpdateRangeRate(15, 0.5, {10, -20}, {3, 4});
  ASSERT_TRUE(innovation);
  EXPECT_NEAR(innovation->residual, 2.558582574225, 1e-9);
  EXPECT_NEAR(innovation->variance, 188.6805557654, 1e-9);
  test::ExpectState(filter.state(0), {299.2809959521, -19.22951103167});
  test::ExpectState(filter.state(1), {400.2206467449, 37.51073129336});
  EXPECT_NEAR(filter.covariance(1, 0), 15.96709950629, 1e-9);
  EXPECT_NEAR(filter.covariance(1, 4), -55.75642656015, 1e-9);
}

TEST(KalmanFilter, WeighsAVelocityByItsVariance) {
  KalmanFilter filter(kConstantVelocity, 1, {{.sigma = {1, 2}}});
  filter.UpdateVelocity(10, 1);
  test::ExpectState(filter.state(), {0, 8});
}

TEST(KalmanFilter, IsUnchangedByAZeroIntervalAZeroRangeOrBadInput) {
  KalmanFilter filter(kConstantAcceleration, 5, {{{7, 1, 2}, {1, 1, 1}}});
  filter.Predict(0);
  EXPECT_FALSE(filter.UpdateRangeRate(3, 1, {7}));
  EXPECT_THROW(filter.Predict(-1), std::invalid_argument);
  EXPECT_THROW(filter.UpdatePosition(NAN, 1), std::invalid_argument);
  EXPECT_THROW(filter.UpdatePosition(1, 0), std::invalid_argument);
  EXPECT_THROW(filter.UpdatePosition(1, 1, 1), std::invalid_argument);
  test::ExpectState(filter.state(), {7, 1, 2});
  EXPECT_EQ(filter.covariance(2, 2), 1);
  EXPECT_THROW(KalmanFilter(kConstantVelocity, 1, {{}, {}, {}, {}}), std::invalid_argument);
}

}  // namespace
}  // namespace radartrack
