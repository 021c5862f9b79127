#include "radartrack/core/filters/start_up_gains.h"

#include <gtest/gtest.h>

#include "radartrack/core/filters/kalman_filter.h"
#include "radartrack/tests/core/filters/series.h"

namespace radartrack {
namespace {

TEST(StartUpGains, AreTheGrowingMemoryGainsAtEvenIntervals) {
  StartUpGains mean(FilterOrder::kAlpha);
  StartUpGains line(FilterOrder::kAlphaBeta);
  StartUpGains parabola(FilterOrder::kAlphaBetaGamma);
  for (int count = 1; count <= 200; ++count) {
    const double n = count;
    test::ExpectState(mean.Next(1), {1 / n});
    const KinematicState second = line.Next(1);
    const KinematicState third = parabola.Next(1);
    EXPECT_EQ(line.Determined(), count >= 2);
    EXPECT_EQ(parabola.Determined(), count >= 3);
    if (count < 3) continue;
    const double pairs = n * (n + 1);
    const double triples = pairs * (n + 2);
    test::ExpectState(second, {2 * (2 * n - 1) / pairs, 6 / pairs});
    test::ExpectState(
        third, {3 * (3 * n * n - 3 * n + 2) / triples, 18 * (2 * n - 1) / triples, 60 / triples});
  }
}

// With no manoeuvres and no prior, a Kalman filter is a least-squares fit too.
TEST(StartUpGains, AreLeastSquaresAtUnevenIntervals) {
  StartUpGains start_up(FilterOrder::kAlphaBetaGamma);
  KalmanFilter kalman(KalmanFilter::Model::kConstantAcceleration, 0, {{.sigma = {1e4, 1e4, 1e4}}});
  for (const double interval_s : {0.0, 0.0, 3.0, 0.0, 0.2, 5.0, 0.0, 0.001, 1.0, 9.0}) {
    const KinematicState gain = start_up.Next(interval_s);
    kalman.Predict(interval_s);
    kalman.UpdatePosition(0, 1);
    if (!start_up.Determined()) continue;
    test::ExpectState(
        gain, {kalman.covariance(0, 0), kalman.covariance(1, 0), kalman.covariance(2, 0)}, 1e-5);
  }
  EXPECT_TRUE(start_up.Determined());
}

}  // namespace
}  // namespace radartrack
