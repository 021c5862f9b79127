#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "radartrack/tests/support/files.h"
#include "radartrack/tests/support/process.h"

namespace radartrack::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;

Outcome RunFilter(const std::string& table, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"filter", "-"});
  return RunRadartrack(std::move(arguments), {.input = table});
}

// The cells of the last row that are not empty.
std::vector<double> LastFilteredRow(const Outcome& outcome) {
  EXPECT_EQ(outcome.exit_code, 0) << outcome.errors;
  std::istringstream row(
      outcome.output.substr(outcome.output.rfind('\n', outcome.output.size() - 2) + 1));
  std::vector<double> numbers;
  for (std::string cell; std::getline(row, cell, ',');) {
    if (!cell.empty() && cell != "\n") numbers.push_back(std::stod(cell));
  }
  return numbers;
}

// The values are kalbee's, as in the library's own test.
TEST(FilterCommand, RunsHandGainsFromAGivenState) {
  const Outcome outcome = RunFilter("x\n1.0\n2.0\n3.1\n3.9\n5.1\n6.0\n7.2\n7.8\n9.1\n10.0\n",
                                    {"--interval", "1", "--start", "0", "--alpha", "0.5", "--beta",
                                     "0.4", "--gamma", "0.1", "--gamma-convention", "gamma/2T2"});
  EXPECT_THAT(
      LastFilteredRow(outcome),
      ElementsAre(9, 10, DoubleNear(10.02039867476, 1e-9), DoubleNear(0.9421551068895, 1e-9),
                  DoubleNear(0.02526112264143, 1e-9), testing::_));
}

TEST(FilterCommand, FollowsALineAtUnevenTimesAndThroughAGap) {
  for (const char* filter : {"alpha-beta", "alpha-beta-gamma", "kalman-cv", "kalman-ca"}) {
    const auto row =
        LastFilteredRow(RunFilter("time,x\n0,\n1,13\n1.5,14.5\n1.5,14.5\n4,22\n9,37\n10,\n",
                                  {"--filter", filter, "--index", "0.2"}));
    ASSERT_GE(row.size(), 3);
    EXPECT_NEAR(row[1], 40, 1e-6) << filter;
    EXPECT_NEAR(row[2], 3, 1e-6) << filter;
  }
}

TEST(FilterCommand, UsesARateAndAKnownAcceleration) {
  const auto row = LastFilteredRow(
      RunFilter("t,x,v,u\n0,0,5,0\n2,,,-1\n",
                {"--filter", "kalman-cv", "--manoeuvre-noise", "1", "--measurement-noise", "1",
                 "--rate", "v", "--rate-noise", "0.1", "--known-acceleration", "u"}));
  EXPECT_THAT(row, ElementsAre(2, DoubleNear(8, 1e-6), DoubleNear(3, 1e-6)));
}

TEST(FilterCommand, BlendsAGyroWithAnAngleAcrossNorth) {
  EXPECT_EQ(
      RunFilter("t,heading,gyro\n0,358,0\n1,5,1\n", {"--filter", "complementary", "--rate", "gyro",
                                                     "--time-constant", "1", "--wrap", "360"})
          .output,
      "time_s,measurement,position,velocity,acceleration,residual\n0,358,358,,,\n1,5,2,,,6\n");
}

TEST(FilterCommand, ReadsTablesAsPeopleSaveThem) {
  const std::vector<std::string> average = {"--filter", "moving-average", "--window", "2"};
  for (const char* table :
       {"time_s,range\n1,1.5\n2,2.5\n",
        "\xEF\xBB\xBFRun 4\r\nTime (ms);Range;\r\n1000;1,5;\r\n\r\n2000;2,5;\r\n",
        "range\ttime\n2.5\t00:00:02\n1.5\t00:00:01\n",
        "timestamp,range\n1970-01-01T00:00:01Z,1.5\n1970-01-01T00:00:02Z,2.5\n"}) {
    EXPECT_THAT(RunFilter(table, average).output, EndsWith("\n1,1.5,1.5,,,\n2,2.5,2,,,1\n"))
        << table;
  }
}

TEST(FilterCommand, ReportsABadRowWithItsLine) {
  const std::string table = "t,x\n0,1\n1,2\n2,oops\n3,4\n";
  const Outcome lenient = RunFilter(table, {"--index", "1"});
  EXPECT_EQ(LastFilteredRow(lenient).front(), 3);
  EXPECT_THAT(lenient.errors, testing::AllOf(HasSubstr("line 4"), HasSubstr("oops")));
  EXPECT_EQ(RunFilter(table, {"--index", "1", "--strict"}).exit_code, 1);
}

TEST(FilterCommand, NamesTheFlagRatherThanGuessing) {
  const auto expect_refusal = [](const Outcome& outcome, const std::string& cause) {
    EXPECT_EQ(outcome.exit_code, 2);
    EXPECT_THAT(outcome.errors, HasSubstr(cause));
  };
  expect_refusal(RunFilter("t,x,y\n0,1,2\n", {"--index", "1"}), "--value");
  expect_refusal(RunFilter("a,b\n0,1\n", {"--index", "1"}), "--time");
  expect_refusal(RunFilter("t,x\n1700000000000,1\n", {"--index", "1"}), "--time-unit");
  expect_refusal(RunFilter("t,x\n0,1\n", {"--index", "1", "--wrap", "360"}), "no use for --wrap");
  expect_refusal(RunFilter("t,x\n0,1\n", {"--filter", "moving-average"}), "needs --window");
}

TEST(FilterCommand, DrawsALongSeriesInASmallFileAndKeepsItsNameText) {
  std::string table = "t,<b>&x\n";
  for (int i = 0; i < 20'000; ++i) table += fmt::format("{},{:.3f}\n", i, std::sin(i / 1000.0));
  const ScratchFolder folder;
  RunFilter(table, {"--index", "0.01", "--plot", folder.Path("out.svg")});
  const std::string svg = ReadFile(folder.Path("out.svg"));
  EXPECT_THAT(svg, testing::AllOf(HasSubstr("&#60;b&#62;&#38;x"), HasSubstr("Residuals: RMS")));
  EXPECT_LT(svg.size(), 200'000);
}

}  // namespace
}  // namespace radartrack::test
