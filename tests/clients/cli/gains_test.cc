#include <gmock/gmock.h>

#include <map>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "radartrack/tests/support/files.h"
#include "radartrack/tests/support/process.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;
using testing::Not;

Outcome RunGains(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), "gains");
  return RunRadartrack(std::move(arguments));
}

std::map<std::string, double> GainFigures(const Outcome& outcome) {
  EXPECT_EQ(outcome.exit_code, 0) << outcome.errors;
  std::map<std::string, double> figures;
  std::istringstream lines(outcome.output);
  for (std::string line; std::getline(lines, line);) {
    std::string name;
    double value = 0;
    if (std::istringstream(line) >> name >> value) figures[name] = value;
  }
  return figures;
}

TEST(GainsCommand, PrintsGammaInAllThreeConventions) {
  const auto figures = GainFigures(RunGains({"--index", "1"}));
  EXPECT_NEAR(figures.at("alpha"), 0.864317941, 1e-8);
  EXPECT_NEAR(figures.at("beta"), 0.79796229, 1e-8);
  EXPECT_NEAR(figures.at("gamma"), 2 * 0.368350457, 1e-8);
  EXPECT_NEAR(figures.at("gamma_over_t2"), 0.368350457, 1e-8);
  EXPECT_NEAR(figures.at("gamma_twice_over_t2"), 0.368350457 / 2, 1e-8);
  EXPECT_NEAR(figures.at("innovation_variance_ratio"), 7.37017117, 1e-4);
}

TEST(GainsCommand, WorksFromAnIntervalAndTwoNoises) {
  const auto figures =
      GainFigures(RunGains({"--filter", "alpha-beta", "--interval", "2", "--manoeuvre-noise", "5",
                            "--measurement-noise", "20"}));
  const std::map<std::string, double> expected = {{"interval_s", 2},
                                                  {"tracking_index", 1},
                                                  {"alpha", 0.75},
                                                  {"beta", 0.5},
                                                  {"position_noise_ratio", 0.66667},
                                                  {"velocity_noise_ratio", 0.083333},
                                                  {"innovation_variance_ratio", 4},
                                                  {"quiet_innovation_ratio", 2.6667},
                                                  {"stability_margin", 0.5},
                                                  {"acceleration_lag_m", 2},
                                                  {"settling_time_s", 10},
                                                  {"delay_s", 2}};
  EXPECT_EQ(figures, expected);
}

TEST(GainsCommand, GivesNumbersAtEveryIndex) {
  for (const char* index : {"0", "1e-300", "1e-12", "21", "1e12", "1e100"}) {
    const Outcome outcome = RunGains({"--index", index});
    EXPECT_TRUE(GainFigures(outcome).contains("gamma"));
    EXPECT_THAT(outcome.output, Not(testing::ContainsRegex("nan|inf"))) << index;
  }
}

TEST(GainsCommand, WarnsOfGainsThatAmplifyNoise) {
  const Outcome outcome = RunGains({"--alpha", "1.5", "--beta", "0.5"});
  EXPECT_EQ(GainFigures(outcome).at("position_noise_ratio"), 4.3333);
  EXPECT_THAT(outcome.errors, HasSubstr("amplify noise"));
}

TEST(GainsCommand, RefusesAWrongChoiceWithItsCause) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{}, "in one way"},
      {{"--index", "1", "--alpha", "0.5"}, "in one way"},
      {{"--manoeuvre-noise", "1", "--measurement-noise", "1"}, "--interval"},
      {{"--alpha", "1.5", "--beta", "1.1"}, "0 < beta < 4 - 2 alpha = 1"},
      {{"--alpha", "0.5", "--beta", "0.4", "--gamma", "0.1"}, "--gamma-convention"},
      {{"--filter", "alpha", "--alpha", "0.5", "--beta", "0.1"}, "an alpha-beta filter"}};
  for (const auto& [arguments, cause] : cases) {
    const Outcome outcome = RunGains(arguments);
    EXPECT_EQ(outcome.exit_code, 2);
    EXPECT_THAT(outcome.errors, HasSubstr(cause));
  }
}

TEST(GainsCommand, DrawsTheResponses) {
  const ScratchFolder folder;
  RunGains({"--filter", "alpha-beta", "--index", "1", "--plot", folder.Path("out.svg")});
  const std::string svg = ReadFile(folder.Path("out.svg"));
  EXPECT_THAT(svg, testing::StartsWith("<svg"));
  EXPECT_THAT(svg, HasSubstr("Step response: within 2% after 5 s"));
  EXPECT_THAT(svg, HasSubstr("Frequency response: peak of"));
  EXPECT_THAT(svg, Not(HasSubstr("nan")));
}

}  // namespace
}  // namespace radartrack::test
