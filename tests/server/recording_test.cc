#include <csignal>

#include "radartrack/tests/server/connection.h"

namespace radartrack::test {
namespace {

// The command line on a server's data folder.
class DataFolderAsALog : public testing::Test {
 protected:
  static std::string Run(std::vector<std::string> arguments) {
    const Outcome outcome = RunRadartrack(std::move(arguments));
    EXPECT_EQ(outcome.exit_code, 0) << outcome.errors;
    return outcome.output;
  }

  // Replays a simulation into `server`, under its own configuration, and gives the tracks.
  std::string Replay(const ServerProcess& server, const std::string& scenario,
                     const std::string& duration_s) {
    const std::string files = folder_.Path(scenario);
    Run({"simulate", scenario, "--duration", duration_s, "--folder", files});
    return Run({"replay", files + "/plots.csv", "--config", files + "/scene.toml", "--server",
                server.address(), "--speed", "max", "-o", "-"});
  }

  static std::string Rows(const std::string& csv) { return csv.substr(csv.find('\n') + 1); }

  const ScratchFolder folder_;
  const std::string data_ = folder_.Path("data");
};

TEST_F(DataFolderAsALog, GivesWhatWasPublishedAcrossAReconfiguration) {
  ServerProcess server({"--data-dir", data_});
  const std::string first = Replay(server, "terminal", "60");
  const std::string second = Replay(server, "manoeuvre", "20");
  const std::string tracked = Run({"track", data_});
  EXPECT_TRUE(tracked.starts_with(first));
  EXPECT_THAT(tracked, testing::HasSubstr("reconfigured"));
  EXPECT_TRUE(tracked.ends_with(Rows(second)));

  server.Stop(SIGKILL);
  const ServerProcess other;
  EXPECT_TRUE(Run({"replay", data_, "--server", other.address(), "--speed", "max", "-o", "-"}) ==
              tracked);
}

TEST_F(DataFolderAsALog, GivesTheRestOfWhatWasPublishedOnceTrimmed) {
  ServerProcess server({"--data-dir", data_, "--retention-mb", "8"});
  const std::string published = Replay(server, "terminal", "3000");
  server.Stop(SIGTERM);
  const std::string rest = Rows(Run({"track", data_}));
  EXPECT_GT(rest.size(), 10'000);
  EXPECT_LT(rest.size(), Rows(published).size());
  EXPECT_TRUE(published.ends_with(rest));
}

}  // namespace
}  // namespace radartrack::test
