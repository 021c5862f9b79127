#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <csignal>

#include "radartrack/tests/support/credentials.h"
#include "radartrack/tests/support/server_process.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using Arguments = std::vector<std::string>;

// Two targets, seen once a second.
std::string TwoTargetLog(int start_s, int end_s) {
  std::string log = "time_s,x_m,y_m\n";
  for (int t = start_s; t < end_s; ++t) {
    log += fmt::format("{0},{1},50000\n{0},{1},70000\n", t, 100 * t);
  }
  return log;
}

class Served : public testing::Test {
 protected:
  Arguments Remote(Arguments arguments) const {
    arguments.insert(arguments.end(), {"--server", server_.address(), "--timeout", "100"});
    return arguments;
  }

  Process Start(Arguments arguments) const {
    arguments.insert(arguments.begin(), Program("radartrack"));
    return Process(Remote(std::move(arguments)));
  }

  Outcome Replay(const std::string& log, Arguments flags = {}) const {
    flags.insert(flags.begin(), {"replay", "-", "--speed", "max"});
    return RunRadartrack(Remote(std::move(flags)), {.input = log});
  }

  // What replay writes, and what a watch in another process sees, must equal what track writes.
  void ExpectServedEqualsOffline(Arguments arguments) const {
    arguments.insert(arguments.begin(), "track");
    const Outcome offline = RunRadartrack(arguments);
    ASSERT_THAT(offline.output, HasSubstr(",confirmed,")) << offline.errors;

    Arguments watching = {"watch", "--format", "csv"};
    if (arguments.back() == "--tentative") watching.emplace_back("--tentative");
    Process watch = Start(watching);
    watch.WaitForLine("Watching");

    arguments[0] = "replay";
    arguments.insert(arguments.end(), {"--speed", "max", "-o", folder_.Path("served.csv")});
    const Outcome replay = RunRadartrack(Remote(arguments));
    ASSERT_EQ(replay.exit_code, 0) << replay.errors;
    EXPECT_TRUE(ReadFile(folder_.Path("served.csv")) == offline.output);
    const std::size_t summary = offline.errors.find("Tracked: ");
    EXPECT_THAT(replay.errors, HasSubstr(offline.errors.substr(summary)));

    const std::size_t last_row = offline.output.rfind('\n', offline.output.size() - 2);
    EXPECT_TRUE(Eventually(
        [&] { return watch.Output().find(offline.output.substr(last_row)) != std::string::npos; }));
    const Outcome watched = watch.Stop(SIGINT);
    EXPECT_EQ(watched.exit_code, 0);
    EXPECT_TRUE(watched.output == offline.output ||
                watched.errors.find("fell behind") != std::string::npos);
  }

  ScratchFolder folder_;
  ServerProcess server_;
};

TEST_F(Served, SimulatedTracksEqualOfflineTracks) {
  const std::string folder = folder_.Path("log");
  ASSERT_EQ(
      RunRadartrack({"simulate", "clutter", "--duration", "240", "--folder", folder}).exit_code, 0);
  ExpectServedEqualsOffline(
      {folder + "/plots.csv", "--config", folder + "/scene.toml", "--tentative"});
}

TEST_F(Served, BarcelonaTracksEqualOfflineTracks) {
  if (!DataFolder()) GTEST_SKIP() << "RADARTRACK_DATA is not set";
  const auto folder = *DataFolder() / "recordings/barcelona";
  ExpectServedEqualsOffline({folder / "barcelona.ast", "--config", folder / "scene.toml"});
}

TEST_F(Served, SpeedPacesALogAndChangesNoTrack) {
  const std::string log = TwoTargetLog(0, 21);
  const auto start = std::chrono::steady_clock::now();
  const Outcome paced =
      RunRadartrack(Remote({"replay", "-", "--speed", "20", "-o", "-"}), {.input = log});
  EXPECT_GE(std::chrono::steady_clock::now() - start, std::chrono::seconds(1));
  EXPECT_THAT(paced.output, HasSubstr(",confirmed,"));
  EXPECT_EQ(paced.output, RunRadartrack({"track", "-"}, {.input = log}).output);
}

TEST_F(Served, AUsedSceneIsPointedOutAndANewOneIsCreated) {
  const std::string first = Replay(TwoTargetLog(0, 20), {"-o", "-"}).output;
  const Outcome more = Replay(TwoTargetLog(20, 30), {"-o", "-"});
  EXPECT_THAT(more.errors, HasSubstr("track ids run on"));
  EXPECT_THAT(more.errors, HasSubstr("Tracked: 20 plots, 0 tracks"));
  EXPECT_EQ(std::ranges::count(more.output, '\n'), 1 + 20);
  EXPECT_EQ(Replay(TwoTargetLog(0, 20), {"-o", "-", "--scene", "new"}).output, first);
}

TEST_F(Served, ALatePlotIsReportedAndFailsAStrictReplay) {
  const std::string log = TwoTargetLog(0, 20) + "14,0,0\n" + "20,2000,50000\n";
  const Outcome lenient = Replay(log);
  EXPECT_EQ(lenient.exit_code, 0);
  EXPECT_THAT(lenient.errors, HasSubstr("1 plot late"));
  const Outcome strict = Replay(log, {"--strict", "--scene", "strict"});
  EXPECT_EQ(strict.exit_code, 1);
  EXPECT_THAT(strict.errors, HasSubstr("--strict"));
}

TEST_F(Served, WatchShowsThePictureThroughItsFilter) {
  EXPECT_THAT(RunRadartrack(Remote({"watch", "--once"})).output, HasSubstr("no tracks"));
  Replay(TwoTargetLog(0, 20));
  const std::string table = RunRadartrack(Remote({"watch", "--once"})).output;
  EXPECT_THAT(table, HasSubstr("2 tracks at 19.0 s"));
  EXPECT_THAT(table, testing::ContainsRegex("confirmed +1900 +70000 +100.0 +90 "));

  const std::string south =
      RunRadartrack(Remote({"watch", "--once", "--format", "jsonl", "--region=-1,-1,9000,60000"}))
          .output;
  EXPECT_EQ(std::ranges::count(south, '\n'), 1);
  EXPECT_EQ(RunRadartrack(Remote({"watch", "--scene", "absent"})).exit_code, 1);
}

TEST_F(Served, AnAbsentServerIsNamedAndNoFileIsHarmed) {
  EXPECT_EQ(RunRadartrack(Remote({"health"})).exit_code, 0);
  server_.Stop(SIGTERM);
  const std::string kept = folder_.Write("tracks.csv", "kept");
  for (Arguments arguments :
       std::vector<Arguments>{{"replay", "-", "-o", kept}, {"watch"}, {"health"}}) {
    arguments.insert(arguments.end(), {"--server", server_.address(), "--timeout", "0.5"});
    const Outcome outcome = RunRadartrack(arguments, {.input = TwoTargetLog(0, 2)});
    EXPECT_EQ(outcome.exit_code, 3);
    EXPECT_THAT(outcome.errors, HasSubstr("no answer from " + server_.address()));
  }
  EXPECT_EQ(ReadFile(kept), "kept");
}

TEST_F(Served, ReplayAndWatchWaitForAServerThatIsStartingAndHealthDoesNot) {
  server_.Stop(SIGTERM);
  Process replay =
      Start({"replay", folder_.Write("log.csv", TwoTargetLog(0, 20)), "--speed", "max"});
  Process watch = Start({"watch", "--once"});
  replay.WaitForLine("trying for up to 100 s");
  watch.WaitForLine("trying for up to 100 s");
  EXPECT_THAT(RunRadartrack(Remote({"health"})).errors, testing::StartsWith("error: no answer"));

  const ServerProcess started({"--listen", server_.address()});
  EXPECT_THAT(replay.Wait().errors, HasSubstr("Tracked: 40 plots, 2 tracks"));
  EXPECT_EQ(watch.Wait().exit_code, 0);
}

TEST_F(Served, WrongFlagsAreUsageErrors) {
  for (const Arguments& arguments : std::vector<Arguments>{{"replay", "-", "--speed", "0"},
                                                           {"replay", "-", "--speed", "nan"},
                                                           {"replay", "-", "--tentative"},
                                                           {"watch", "--region", "5,5,0,0"},
                                                           {"watch", "--status", "gone"},
                                                           {"health", "--client-key", "key.pem"}}) {
    EXPECT_EQ(RunRadartrack(Remote(arguments)).exit_code, 2) << arguments.back();
  }
}

TEST(Replay, NeedsOnlyTheIngestRoleOverMutualTls) {
  const ScratchFolder folder;
  const Credentials own = MakeCredentials(folder, "own");
  const std::string token = "0123456789abcdef";
  const ServerProcess server(
      {"--tls-cert", own.certificate, "--tls-key", own.key, "--tls-client-ca", own.certificate},
      {.environment = {{"RADARTRACK_TOKENS", "ingest:" + token}}});
  const auto replay = [&](Arguments flags) {
    flags.insert(flags.begin(), {"replay", "-", "--speed", "max", "--server", server.address(),
                                 "--tls-ca", own.certificate});
    return RunRadartrack(flags, {.input = TwoTargetLog(0, 20)});
  };

  EXPECT_EQ(replay({"--timeout", "1"}).exit_code, 3);
  Arguments flags = {"--client-cert", own.certificate, "--client-key", own.key};
  EXPECT_THAT(replay(flags).errors, HasSubstr("Give a token"));
  flags.insert(flags.end(), {"--token-file", folder.Write("token", token + "\r\n")});
  EXPECT_THAT(replay(flags).errors, HasSubstr("40 plots accepted"));
  flags.insert(flags.end(), {"-o", "-"});
  const Outcome reading = replay(flags);
  EXPECT_THAT(reading.errors, HasSubstr("role read"));
  EXPECT_THAT(reading.errors, Not(HasSubstr(token)));
}

TEST(Replay, NamesTheFlagAndTheFileOfABadCredential) {
  const ScratchFolder folder;
  const ServerProcess server;
  const std::string two_tokens = folder.Write("two", "read:secret-one\nadmin:secret-two\n");
  for (const std::string flag : {"--token-file", "--tls-ca"}) {
    for (const std::string& file :
         Arguments{two_tokens, folder.Write("empty", ""), folder.Path("missing")}) {
      const Outcome outcome = RunRadartrack(
          {"replay", "-", "--server", server.address(), flag, file}, {.input = TwoTargetLog(0, 2)});
      EXPECT_EQ(outcome.exit_code, 1);
      EXPECT_THAT(outcome.errors,
                  AllOf(HasSubstr(flag), HasSubstr(file), Not(HasSubstr("secret"))));
    }
  }
}

}  // namespace
}  // namespace radartrack::test
