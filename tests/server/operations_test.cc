#include <grpcpp/generic/generic_stub.h>

#include <csignal>
#include <future>
#include <sstream>

#include "radartrack/tests/server/connection.h"
#include "radartrack/tests/support/http_client.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;

// Calls a method whose generated code the project does not have, with one serialised request.
std::string CallByName(const Connection& client, const std::string& method,
                       const std::string& request) {
  const grpc::Slice slice(request);
  const grpc::ByteBuffer sent(&slice, 1);
  grpc::ByteBuffer received;
  std::promise<grpc::Status> status;
  const auto context = client.NewContext();
  grpc::GenericStub(client.channel())
      .UnaryCall(context.get(), method, {}, &sent, &received,
                 [&](const grpc::Status& result) { status.set_value(result); });
  grpc::Slice bytes;
  if (!status.get_future().get().ok() || !received.DumpToSingleSlice(&bytes).ok()) return "failed";
  return {bytes.begin(), bytes.end()};
}

TEST(Operations, HealthAndReflectionNeedNoToken) {
  const ServerProcess server({},
                             {.environment = {{"RADARTRACK_TOKENS", "admin:0123456789abcdef"}}});
  const Connection client(server);
  const std::string serving = "\x08\x01";
  const std::string list_services = "\x3a\x01*";
  EXPECT_EQ(CallByName(client, "/grpc.health.v1.Health/Check", ""), serving);
  const std::string reflect = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";
  const std::string describe_health = "\x22\x15grpc.health.v1.Health";
  EXPECT_THAT(CallByName(client, reflect, list_services),
              HasSubstr("radartrack.v1.TrackerService"));
  EXPECT_THAT(CallByName(client, reflect, describe_health), HasSubstr("NOT_SERVING"));
}

TEST(Operations, SigtermEndsStreamsAndExitsWithinFiveSeconds) {
  ServerProcess server;
  const Connection client(server);
  client.Reconfigure(GridConfig());
  const SubscribeCall subscription = client.Subscribe();
  const IngestCall ingest = client.Ingest();
  ingest->WaitForInitialMetadata();
  v1::SubscribeRequest everything;
  everything.mutable_filter()->set_include_tentative(true);
  const Connection other(server);
  const SubscribeCall stuck = other.Subscribe(everything);
  client.Send(RecordedBatch(GridFrame(30'000, 0)));
  ASSERT_TRUE(Eventually([&] { return client.GetScene().subscribers() == 2; }));

  server.Signal(SIGTERM);
  EXPECT_THAT(ReadToEnd<v1::SubscribeResponse>(subscription),
              HasStatus(grpc::UNAVAILABLE, "stopping"));
  EXPECT_THAT(ReadToEnd<v1::IngestResponse>(ingest), HasStatus(grpc::UNAVAILABLE, "stopping"));
  EXPECT_EQ(server.Wait(std::chrono::seconds(5)).exit_code, 0);
}

TEST(Operations, MetricsAreCleanAndKeepNamesAsText) {
  const ScratchFolder folder;
  const ServerProcess server({"--data-dir", folder.Path("data")});
  const Connection client(server);
  client.Reconfigure(GridConfig());
  for (int second = 0; second < 10; ++second) client.Send(RecordedBatch(GridFrame(4, second)));
  client.Send(RecordedBatch({Plot{.time_s = NAN}, GridFrame(1, 8).front()}));
  v1::CreateSceneRequest create;
  create.set_scene(R"(a"} 1 \)");
  create.mutable_config()->add_sensors()->set_id("two\nlines");
  ASSERT_THAT(client.Call(&Connection::Stub::CreateScene, create), HasStatus(grpc::OK));

  const std::string response = HttpGet(server, "/metrics");
  const std::string text = response.substr(response.find("\r\n\r\n") + 4);
  for (const char* line : {
           R"(radartrack_plots_accepted_total{scene="default"} 40)",
           R"(radartrack_plots_rejected_total{scene="default"} 1)",
           R"(radartrack_plots_by_fate_total{fate="rejected",scene="default"} 1)",
           R"(radartrack_plots_by_fate_total{fate="late",scene="default"} 1)",
           R"(radartrack_tracks_withheld_total{reason="reflection",scene="default"} 0)",
           R"(radartrack_tracks{scene="default",status="confirmed"} 4)",
           R"(radartrack_batch_latency_seconds_count{scene="default"} 11)",
           R"(radartrack_sensor_plots_late_total{scene="default",sensor="grid"} 1)",
           R"(radartrack_sensor_lag_seconds{scene="a\"} 1 \\",sensor="two\nlines"} 0)",
           R"(radartrack_sensor_state{scene="a\"} 1 \\",sensor="two\nlines",state="waiting"} 1)",
       }) {
    EXPECT_THAT(text, HasSubstr(line));
  }
  const Outcome check = Process({"promtool", "check", "metrics"}, {.input = text}).Wait();
  EXPECT_EQ(check.exit_code, 0) << check.output << check.errors;
}

TEST(Operations, LogsAreOneLineEachAndWarningsAreRateLimited) {
  for (const std::string format : {"text", "json"}) {
    ServerProcess server({}, {.environment = {{"RADARTRACK_LOG_FORMAT", format}}});
    const Connection client(server);
    client.Reconfigure(GridConfig());
    for (int i = 0; i < 40; ++i) client.Send(RecordedBatch({Plot{.sensor = "a\"\nb"}}));
    std::istringstream log(server.Stop(SIGTERM).errors);
    int warnings = 0;
    for (std::string line; std::getline(log, line);) {
      EXPECT_THAT(line,
                  testing::MatchesRegex(
                      format == "json"
                          ? R"(\{"time":"[-0-9T:.]+Z","level":"[a-z]+","message":"([^"\]|\\.)*"\})"
                          : "[-0-9T:.]+Z [a-z]+: .*"));
      if (line.find("rejected") != std::string::npos) ++warnings;
    }
    EXPECT_EQ(warnings, 10);
  }
}

TEST(Operations, EveryFlagHasAVariableAndAWrongValueIsNamed) {
  std::istringstream help(Process({Program("radartrack-server"), "--help"}).Wait().output);
  int flags = 0;
  for (std::string line; std::getline(help, line);) {
    if (!line.starts_with("  --") || line.starts_with("  --version")) continue;
    EXPECT_THAT(line, HasSubstr("RADARTRACK_"));
    ++flags;
  }
  EXPECT_GE(flags, 13);
  const Outcome wrong =
      Process({Program("radartrack-server")}, {.environment = {{"RADARTRACK_RETENTION_MB", "nan"}}})
          .Wait();
  EXPECT_EQ(wrong.exit_code, 2);
  EXPECT_THAT(wrong.errors, HasSubstr("--retention-mb"));
}

}  // namespace
}  // namespace radartrack::test
