#include "radartrack/core/evaluation/gain_analysis.h"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <numbers>
#include <random>
#include <stdexcept>

#include "radartrack/core/filters/alpha_beta_gamma_filter.h"

namespace radartrack {
namespace {

// Each figure is compared with what the real filter does on a simulated signal.
class GainAnalysisTest : public testing::TestWithParam<Gains> {
 protected:
  static constexpr double kIntervalS = 2.5;

  // The states after measurements of `signal` at 0, 1, 2, ... intervals, from a zero state.
  static std::vector<KinematicState> Simulate(int count,
                                              const std::function<double(double)>& signal) {
    auto filter = AlphaBetaGammaFilter::FromGains(GetParam(), kIntervalS);
    filter.Start({});
    std::vector<KinematicState> states;
    for (int i = 0; i < count; ++i) {
      filter.Predict(kIntervalS);
      filter.Update(signal(i * kIntervalS));
      states.push_back(filter.state());
    }
    return states;
  }

  const GainAnalysis analysis_ = AnalyseGains(GetParam(), kIntervalS);
};

INSTANTIATE_TEST_SUITE_P(Family, GainAnalysisTest,
                         testing::Values(Gains{0.2}, Gains{0.5, 0.05}, Gains{1.5, 0.5},
                                         AlphaBetaGains(0.1), Gains{0.5, 0.4, 0.1},
                                         AlphaBetaGammaGains(0.01), AlphaBetaGammaGains(30)));

TEST_P(GainAnalysisTest, StabilityMarginIsTheRateAtWhichErrorsDie) {
  const auto states = Simulate(620, [](double time_s) { return time_s == 0 ? 1 : 0; });
  const auto envelope = [&states](int first) {
    double largest = 0;
    for (int i = first; i < first + 20; ++i) {
      largest = std::max(largest, std::abs(states[i].position));
    }
    return largest;
  };
  EXPECT_NEAR(1 - std::pow(envelope(600) / envelope(100), 1.0 / 500), analysis_.stability_margin,
              0.002);
}

TEST_P(GainAnalysisTest, LagIsTheErrorUnderASteadyAcceleration) {
  const auto truth = [](double time_s) { return time_s * time_s / 2; };
  const auto states = Simulate(1001, truth);
  const auto lag = [&](int i) { return truth(i * kIntervalS) - states[i].position; };
  if (analysis_.acceleration_lag_s2) {
    EXPECT_NEAR(lag(1000), *analysis_.acceleration_lag_s2, 1e-6);
  } else {
    EXPECT_GT(lag(1000), 1.9 * lag(500));
  }
}

TEST_P(GainAnalysisTest, DelayIsHowLateTheHighestStateFollowsARamp) {
  // The highest state of this signal equals the time.
  const int order = static_cast<int>(OrderOf(GetParam()));
  const KinematicState last = Simulate(501, [order](double time_s) {
                                return std::pow(time_s, order) / std::tgamma(order + 1);
                              }).back();
  const std::array states = {last.position, last.velocity, last.acceleration};
  EXPECT_NEAR(500 * kIntervalS - states[order - 1], analysis_.delay_s, 1e-5);
}

TEST_P(GainAnalysisTest, StepResponseAndSettlingTimeAreThoseOfAStep) {
  const auto states = Simulate(1000, [](double) { return 1; });
  for (const StepSample& sample : StepResponse(GetParam(), 500, 4)) {
    EXPECT_NEAR(sample.position, states[static_cast<int>(sample.intervals)].position, 1e-9);
  }
  int settled = 1000;
  while (settled > 0 && std::abs(states[settled - 1].position - 1) <= 0.02) --settled;
  EXPECT_EQ(analysis_.settling_time_s, settled * kIntervalS);
}

TEST_P(GainAnalysisTest, FrequencyResponseIsThatOfASineWave) {
  for (const double cycles_per_interval : {0.003, 0.07, 0.41, 0.5}) {
    const double rate = 2 * std::numbers::pi * cycles_per_interval / kIntervalS;
    const std::complex<double> output(
        Simulate(1001, [rate](double time_s) { return std::cos(rate * time_s); }).back().position,
        Simulate(1001, [rate](double time_s) { return std::sin(rate * time_s); }).back().position);
    const std::complex<double> input = std::polar(1.0, rate * 1000 * kIntervalS);
    EXPECT_LT(std::abs(output / input - FrequencyResponse(GetParam(), cycles_per_interval)), 1e-8);
  }
}

double SimulatedInnovationVariance(FilterOrder order, const Gains& gains, double manoeuvre_noise) {
  constexpr int kCount = 30'000;
  std::mt19937 random(1);
  std::normal_distribution<double> noise;
  auto filter = AlphaBetaGammaFilter::FromGains(gains, 1);
  filter.Start({});
  KinematicState truth;
  double variance = 0;
  for (int i = 0; i < kCount; ++i) {
    const double push = manoeuvre_noise * noise(random);
    truth = Extrapolate(truth, 1, push);
    if (order == FilterOrder::kAlpha) truth.velocity = 0;
    if (order == FilterOrder::kAlphaBetaGamma) truth.acceleration += push;
    filter.Predict(1);
    variance += std::pow(filter.Update(truth.position + noise(random)), 2) / kCount;
  }
  return variance;
}

TEST(GainAnalysis, InnovationVariancesAreThoseOfAQuietAndAMatchedTarget) {
  for (const FilterOrder order :
       {FilterOrder::kAlpha, FilterOrder::kAlphaBeta, FilterOrder::kAlphaBetaGamma}) {
    const Gains gains = SteadyStateGains(order, 0.7);
    const GainAnalysis analysis = AnalyseGains(gains, 1);
    EXPECT_NEAR(SimulatedInnovationVariance(order, gains, 0) / analysis.noise.innovation, 1, 0.03);
    EXPECT_NEAR(SimulatedInnovationVariance(order, gains, 0.7) / MatchedInnovationRatio(order, 0.7),
                1, 0.03);
  }
}

TEST(GainAnalysis, HandlesGainsTooSmallToSimulate) {
  const GainAnalysis analysis = AnalyseGains({1e-18}, 1);
  EXPECT_NEAR(analysis.stability_margin, 1e-18, 1e-27);
  EXPECT_NEAR(analysis.settling_time_s * 1e-18, -std::log(0.02), 1e-3);
}

TEST(GainAnalysis, RefusesUnstableGains) {
  EXPECT_THROW(AnalyseGains({0.5, 0.1, 0.5}, 1), std::invalid_argument);
}

}  // namespace
}  // namespace radartrack
