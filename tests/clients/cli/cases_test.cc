#include <gmock/gmock.h>
#include <algorithm>
#include <filesystem>
#include <map>
#include <numeric>
#include <set>
#include <sstream>

#include "radartrack/tests/support/files.h"
#include "radartrack/tests/support/process.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;

const std::filesystem::path kCases = RADARTRACK_FIXTURE_FOLDER "/cases";

// The cells of each row after the header, cut at every comma.
std::vector<std::vector<std::string>> RowsOf(const std::string& table) {
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines(table.substr(table.find('\n') + 1));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream row(line);
    rows.emplace_back();
    for (std::string cell; std::getline(row, cell, ',');) rows.back().push_back(cell);
  }
  return rows;
}

// For how long each track is on the picture, the longest first.
std::vector<double> SecondsShown(const std::string& tracks) {
  std::map<std::string, double> shown_s;
  std::map<std::string, double> since_s;
  for (const auto& row : RowsOf(tracks)) {
    const double time_s = std::stod(row[0]);
    const auto since = since_s.extract(row[1]);
    shown_s[row[1]] += since ? time_s - since.mapped() : 0;
    if (row[2] == "confirmed" || row[2] == "coasting") since_s[row[1]] = time_s;
  }
  std::vector<double> seconds;
  seconds.reserve(shown_s.size());
  for (const auto& [id, total_s] : shown_s) seconds.push_back(total_s);
  std::ranges::sort(seconds, std::greater());
  return seconds;
}

// cases/ holds small invented logs. Each row of its right.csv gives a log's flags, its targets, the
// most ids that it may give, and the least time for which the targets must be shown in all.
TEST(Cases, EachGivesItsTargetsAndFewOtherTracks) {
  const auto cases = RowsOf(ReadFile(kCases / "right.csv"));
  ASSERT_FALSE(cases.empty());
  for (const auto& row : cases) {
    SCOPED_TRACE(row[1]);
    std::vector<std::string> arguments{"track", kCases / row[1]};
    std::istringstream flags(row[2]);
    for (std::string flag; flags >> flag;) arguments.push_back(flag);
    const auto config = kCases / (row[1].substr(0, row[1].find('.')) + ".toml");
    if (exists(config)) arguments.insert(arguments.end(), {"--config", config});

    std::vector<double> shown_s = SecondsShown(RunRadartrack(arguments).output);
    EXPECT_LE(shown_s.size(), std::stoul(row[4]));
    EXPECT_GE(shown_s.size(), std::stoul(row[3]));
    shown_s.resize(std::stoul(row[3]));
    EXPECT_GE(std::reduce(shown_s.begin(), shown_s.end()), std::stod(row[5]));
  }
}

// The last row of the tracks of one of the ASTERIX cases, by its columns' names.
std::map<std::string, std::string> LastRowOf(const std::string& name) {
  const auto rows =
      RowsOf("\n" + RunRadartrack({"track", kCases / "asterix" / (name + ".ast")}).output);
  std::map<std::string, std::string> cells;
  for (std::size_t i = 0; rows.size() > 1 && i < rows.back().size(); ++i)
    cells[rows[0][i]] = rows.back()[i];
  return cells;
}

TEST(AsterixCases, AGeometricHeightServesWhereThereIsNoOther) {
  for (const std::string category : {"cat020", "cat021", "cat062"})
    EXPECT_EQ(LastRowOf(category + "-geometric-height").at("z_m"), "3048") << category;
}

TEST(AsterixCases, AnAnonymousOrDuplicateAddressIsNotTakenForAnIcaoOne) {
  for (const char* name : {"cat021-anonymous-address", "cat021-duplicate-address"}) {
    EXPECT_EQ(LastRowOf(name).at("track_id"), "1") << name;
    EXPECT_EQ(LastRowOf(name).at("mode_s"), "") << name;
  }
  EXPECT_EQ(LastRowOf("cat021-geometric-height").at("mode_s"), "3C0001");
}

TEST(AsterixCases, WhatTheSenderDoubtsIsCountedAndStartsNoTrack) {
  for (const char* name : {"cat021-suspect.ast", "cat062-false-track.ast"}) {
    const Outcome outcome = RunRadartrack({"track", kCases / "asterix" / name});
    EXPECT_THAT(RowsOf(outcome.output), testing::IsEmpty()) << name;
    EXPECT_THAT(outcome.errors, HasSubstr("20 reports marked as suspect or false")) << name;
  }
}

TEST(AsterixCases, SpareBitsAndTheLastReportOfATrackAreRead) {
  EXPECT_THAT(RunRadartrack({"track", kCases / "asterix/cat021-spare-bit.ast"}).errors,
              HasSubstr("40 plots, 2 tracks"));
  EXPECT_EQ(LastRowOf("cat020-ended").at("plot"), "19");
}

TEST(SelfReports, TheUsualColumnsOfAnExportGiveSpeedCourseAndName) {
  const ScratchFolder scratch;
  const auto converted = [&](const std::string& table) {
    return RunRadartrack({"convert", scratch.Write("log.csv", table), "--format", "jsonl"}).output;
  };
  const std::string ships = converted(
      "time_s,LAT,LON,MMSI,SOG,COG,Heading,VesselName\n"
      "0,40,-74,367000001,10,45.5,44,KESTREL\n60,40,-74,367000001,102.3,360,511,KESTREL\n");
  EXPECT_THAT(ships, HasSubstr(R"("reported_speed_mps":5.144444,"reported_course_deg":45.5)"));
  EXPECT_THAT(ships, HasSubstr(R"("longitude_deg":-74,"mmsi":367000001,"name":"KESTREL")"));
  // A radar's "speed" may be anything, and an aircraft's has no usual unit.
  for (const char* header :
       {"time_s,x_m,y_m,id,speed_mps,course\n", "time_s,x_m,y_m,icao24,speed,track\n"})
    EXPECT_THAT(converted(header + std::string("0,1,2,400123,4,5\n")),
                testing::AllOf(HasSubstr("x_m"), testing::Not(HasSubstr("reported"))));
}

TEST(Assignments, GiveEachPlotOneRowAndAgreeWithTheSummary) {
  const ScratchFolder scratch;
  const std::string log = kCases / "rain-patch.csv";
  const std::string path = scratch.Path("fates.csv");
  const Outcome outcome = RunRadartrack({"track", log, "--assignments", path});
  EXPECT_THAT(ReadFile(path), testing::StartsWith("plot,time_s,sensor,fate,track_id,reason\n"));

  std::set<std::string> plots;
  std::map<std::string, int> fates;
  for (const auto& row : RowsOf(ReadFile(path))) {
    EXPECT_TRUE(plots.insert(row[0]).second);
    EXPECT_EQ(row[3] == "tracked", !row[4].empty());
    ++fates[row[3]];
  }
  EXPECT_EQ(plots.size(), RowsOf(ReadFile(log)).size());
  for (const auto& [fate, count] : fates)
    EXPECT_THAT(outcome.errors, HasSubstr(" " + std::to_string(count) + " " + fate));
}

TEST(Assignments, NeedAFileOfTheirOwn) {
  const Outcome outcome = RunRadartrack({"track", kCases / "dual-range.csv", "--assignments", "-"});
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_THAT(outcome.errors, HasSubstr("a file of its own"));
}

}  // namespace
}  // namespace radartrack::test
