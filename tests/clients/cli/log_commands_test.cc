#include <fcntl.h>
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "radartrack/tests/support/process.h"

namespace radartrack::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class LogCommands : public testing::Test {
 protected:
  static constexpr const char* kHeader = "time_s,sensor,x_m,y_m\n";

  // One target flying east, seen once a second.
  static std::string Flight(int from_s, int to_s, int north_m = 20000) {
    std::string rows;
    for (int t = from_s; t < to_s; ++t) rows += fmt::format("{},A,{},{}\n", t, 100 * t, north_m);
    return rows;
  }

  static std::ptrdiff_t CountLines(std::string_view text) { return std::ranges::count(text, '\n'); }

  ScratchFolder folder_;
  const std::string plots_ = kHeader + Flight(0, 60);
  const std::string log_ = folder_.Write("log.csv", plots_);
};

// A file is read ahead in batches of 8,192 inputs, and standard input is not.
TEST_F(LogCommands, AFileGivesTheSameTracksAndMessagesInTheSameOrderAsStandardInput) {
  const std::string bad = "what,A,1,2\n";
  const std::string late = "3,A,1,2\n";
  const std::vector<std::string> logs = {
      Flight(0, 8192), Flight(0, 8192) + bad, Flight(0, 8191) + late + bad + Flight(8191, 9000),
      Flight(0, 9000) + late + Flight(9000, 9010) + bad + late + Flight(9010, 17000)};
  for (const std::string& rows : logs) {
    const std::string path = folder_.Write("long.csv", kHeader + rows);
    for (const char* flag : {"--tentative", "--strict"}) {
      const Outcome piped = RunRadartrack({"track", "-", flag}, {.input = kHeader + rows});
      Outcome read = RunRadartrack({"track", path, flag});
      for (std::size_t at = 0; (at = read.errors.find(path)) != std::string::npos;)
        read.errors.replace(at, path.size(), "standard input");
      EXPECT_EQ(read.errors, piped.errors);
      EXPECT_EQ(read.exit_code, piped.exit_code);
      if (read.exit_code == 0) {
        EXPECT_GT(CountLines(read.output), 8000);
        EXPECT_TRUE(read.output == piped.output);
      }
    }
  }
}

TEST_F(LogCommands, EveryCommandHasAnExampleInItsHelp) {
  const std::string help = RunRadartrack({"--help"}).output;
  EXPECT_THAT(help, HasSubstr("Exit codes"));
  std::istringstream lines(help.substr(help.find("Commands:\n") + 10));
  int commands = 0;
  for (std::string line; std::getline(lines, line) && !line.empty(); ++commands) {
    EXPECT_THAT(line, Not(testing::EndsWith(".")));
    const std::string name = line.substr(2, line.find(' ', 2) - 2);
    const Outcome outcome = RunRadartrack({name, "--help"});
    EXPECT_EQ(outcome.exit_code, 0);
    EXPECT_THAT(outcome.output, testing::ContainsRegex("Examples:.*radartrack " + name));
    EXPECT_THAT(outcome.output, HasSubstr("-q,--quiet"));
  }
  EXPECT_GE(commands, 3);
  EXPECT_THAT(RunRadartrack({"--version"}).output, testing::StartsWith("radartrack 0."));
}

TEST_F(LogCommands, AWrongCommandLineExitsWithTwo) {
  const std::vector<std::string> lines[] = {{},
                                            {"trak"},
                                            {"track"},
                                            {"track", log_, "--bogus"},
                                            {"track", log_, "--motion", "fast"},
                                            {"track", log_, "--reorder-window", "nan"},
                                            {"track", log_, "--column", "range=RHO:furlong"},
                                            {"convert", log_, "--from", "noon"},
                                            {"convert", "-", "-"}};
  for (const auto& arguments : lines) {
    const Outcome outcome = RunRadartrack(arguments, {.input = plots_});
    EXPECT_EQ(outcome.exit_code, 2) << outcome.errors;
    EXPECT_THAT(outcome.errors, testing::StartsWith("error: "));
    EXPECT_EQ(outcome.output, "");
  }
}

TEST_F(LogCommands, TracksTheSameFromAFileAPipeAndAConversion) {
  const Outcome from_file = RunRadartrack({"track", log_});
  EXPECT_EQ(from_file.exit_code, 0);
  EXPECT_THAT(from_file.output, HasSubstr("\n59,1,confirmed,"));
  EXPECT_THAT(from_file.errors, HasSubstr("60 plots, 1 track\n"));
  EXPECT_EQ(RunRadartrack({"track", "-"}, {.input = plots_}).output, from_file.output);

  const std::string converted = folder_.Path("log.jsonl");
  ASSERT_EQ(RunRadartrack({"convert", log_, "-o", converted}).exit_code, 0);
  EXPECT_THAT(ReadFile(converted), testing::StartsWith("{\"time_s\":0,"));
  EXPECT_EQ(RunRadartrack({"track", converted}).output, from_file.output);
}

TEST_F(LogCommands, MergesLogsAndCutsThemToAWindow) {
  const std::string other = folder_.Write("other.csv", kHeader + Flight(0, 60, 5));
  EXPECT_EQ(RunRadartrack({"convert", log_, other, "--from", "+7", "--to", "00:00:08"}).output,
            kHeader + Flight(7, 8) + Flight(7, 8, 5) + Flight(8, 9) + Flight(8, 9, 5));
}

TEST_F(LogCommands, AFailureDestroysNoFile) {
  const std::string old = folder_.Write("old.csv", "precious");
  const std::string junk = folder_.Write("junk.csv", "time_s,x_m,y_m\na,b,c\n");
  for (const std::string& input : {folder_.Path("absent.csv"), junk}) {
    const Outcome outcome = RunRadartrack({"track", input, "-o", old});
    EXPECT_EQ(outcome.exit_code, 1);
    EXPECT_THAT(outcome.errors, HasSubstr(input));
  }
  EXPECT_EQ(ReadFile(old), "precious");

  std::filesystem::create_symlink(log_, folder_.Path("link.csv"));
  EXPECT_EQ(RunRadartrack({"convert", log_, "-o", folder_.Path("link.csv")}).exit_code, 2);
  EXPECT_EQ(ReadFile(log_), plots_);
}

TEST_F(LogCommands, ReportsAFullDisk) {
  // The long one fails in the background.
  for (const std::string& log : {log_, folder_.Write("long.csv", kHeader + Flight(0, 9000))}) {
    const Outcome outcome = RunRadartrack({"track", log, "-o", "/dev/full"});
    EXPECT_EQ(outcome.exit_code, 1);
    EXPECT_THAT(outcome.errors, HasSubstr("/dev/full: No space left"));
  }
}

TEST_F(LogCommands, WritesEachUpdateOfALongLogOnceAndInOrder) {
  constexpr int kEndS = 9000;
  std::istringstream rows(
      RunRadartrack({"track", "-"}, {.input = kHeader + Flight(0, kEndS)}).output);
  std::string row;
  std::getline(rows, row);
  std::getline(rows, row);
  const int first_s = std::stoi(row);
  ASSERT_LT(first_s, 10);
  for (int time_s = first_s + 1; time_s < kEndS; ++time_s) {
    ASSERT_TRUE(std::getline(rows, row));
    ASSERT_THAT(row, testing::StartsWith(fmt::format("{},1,confirmed,", time_s)));
  }
}

TEST_F(LogCommands, LimitsWarningsAndCountsEveryLoss) {
  std::string rows = plots_;
  for (int i = 0; i < 500; ++i) rows += "60,A,\x1b[2J,0\n";
  const Outcome lenient = RunRadartrack({"track", "-"}, {.input = rows});
  EXPECT_EQ(lenient.exit_code, 0);
  EXPECT_THAT(lenient.errors, AllOf(HasSubstr("standard input: line 62: \"x_m\""),
                                    HasSubstr("500 bad rows"), Not(HasSubstr("\x1b"))));
  EXPECT_LT(CountLines(lenient.errors), 20);
  EXPECT_EQ(RunRadartrack({"track", "-", "--strict"}, {.input = rows}).exit_code, 1);
}

TEST_F(LogCommands, AFileOutOfOrderNamesTheWindowThatMendsIt) {
  const std::string rows =
      kHeader + Flight(0, 40) + Flight(41, 47) + Flight(40, 41) + Flight(47, 60);
  const std::string shuffled = folder_.Write("shuffled.csv", rows);
  EXPECT_THAT(RunRadartrack({"track", shuffled}).errors,
              AllOf(HasSubstr("out of order"), HasSubstr("--reorder-window 8")));
  EXPECT_EQ(RunRadartrack({"track", shuffled, "--strict"}).exit_code, 1);
  EXPECT_EQ(RunRadartrack({"track", shuffled, "--strict", "--reorder-window", "8"}).exit_code, 0);
}

TEST_F(LogCommands, ASlowPipeFlows) {
  const std::string fifo = folder_.Path("fifo");
  ASSERT_EQ(mkfifo(fifo.c_str(), 0600), 0);
  const int writer = open(fifo.c_str(), O_RDWR | O_CLOEXEC);
  Process track({Program("radartrack"), "track", fifo});
  ASSERT_EQ(write(writer, plots_.data(), plots_.size()), std::ssize(plots_));
  track.WaitForLine("50,1,confirmed");
  close(writer);
  EXPECT_EQ(track.Wait().exit_code, 0);
}

TEST_F(LogCommands, InspectWritesASceneThatTrackAccepts) {
  const std::string scene = folder_.Path("scene.toml");
  ASSERT_EQ(RunRadartrack({"inspect", log_, "-o", scene}).exit_code, 0);
  EXPECT_THAT(ReadFile(scene),
              AllOf(HasSubstr("# Sensor \"A\": 60 plots"), HasSubstr("00:00:00 to 00:00:59"),
                    HasSubstr("scan_period_s = 1.0")));
  EXPECT_THAT(RunRadartrack({"track", log_, "--config", scene}).errors,
              HasSubstr("60 plots, 1 track\n"));
}

TEST_F(LogCommands, InspectWritesWhatWasLearnedAndLeavesGuessesOpen) {
  const auto inspect = [](const std::string& scenario) {
    const std::string plots = RunRadartrack({"simulate", scenario, "--duration", "200"}).output;
    return RunRadartrack({"inspect", "-"}, {.input = plots}).output;
  };
  EXPECT_THAT(inspect("long-ships"), HasSubstr("\ngrouping = true"));
  EXPECT_THAT(inspect("crossing"),
              AllOf(HasSubstr("\nsigma_range_m = "), Not(HasSubstr("grouping")),
                    Not(HasSubstr("max_range_m")), Not(HasSubstr("sigma_position_m"))));
  const std::string brief = folder_.Write("brief.csv", kHeader + Flight(0, 1));
  EXPECT_THAT(RunRadartrack({"inspect", brief}).output,
              AllOf(Not(HasSubstr("motion = ")), Not(HasSubstr("sigma_"))));
}

TEST_F(LogCommands, InspectDescribesANamelessSensorOfShortReach) {
  const std::string log = folder_.Write(
      "near.csv", "time_s,range_m,azimuth_deg,mmsi,snr\n0,80,10,257012340,12\n1,90,10,,14\n");
  EXPECT_THAT(RunRadartrack({"inspect", log}).output,
              HasSubstr("# The sensor: 2 plots out to 90 m; MMSI 50%, range and azimuth 100%, "
                        "strength 100%\n"));
}

TEST_F(LogCommands, ReadsTheSavedCsvFiles) {
  const auto data = DataFolder();
  if (!data) GTEST_SKIP() << "RADARTRACK_DATA is not set";
  const std::string export_path = *data / "csv/barcelona-export.csv";
  EXPECT_THAT(RunRadartrack({"track", export_path}).errors,
              AllOf(HasSubstr("--column time=TIME"), HasSubstr("--column range=RHO:nm")));
  const std::vector<std::string> lines[] = {
      {"track", "--strict", export_path, "--column", "time=TIME", "--column", "range=RHO:nm"},
      {"track", "--strict", *data / "csv/joyride.csv"},
      {"track", "--strict", *data / "csv/ravnkloa.csv", "--motion", "sea"}};
  for (const auto& arguments : lines) {
    const Outcome outcome = RunRadartrack(arguments);
    EXPECT_EQ(outcome.exit_code, 0) << outcome.errors;
    EXPECT_GT(CountLines(outcome.output), 100);
  }
}

}  // namespace
}  // namespace radartrack::test
