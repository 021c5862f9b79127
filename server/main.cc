#include <absl/synchronization/mutex.h>
#include <pthread.h>
#include <sys/resource.h>

#include <csignal>
#include <cstdlib>
#include <exception>

#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/server/http/http_server.h"
#include "radartrack/server/metrics/metrics.h"
#include "radartrack/server/options.h"
#include "radartrack/server/rpc/rpc_server.h"

namespace radartrack::server {
namespace {

// Must come before any thread starts, so that all inherit the mask.
sigset_t HoldStopSignals() {
  // A closed pipe and a file size limit are then errors that can be reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

// The usual soft limit would be reached before the limits on subscribers and producers.
void AllowManyConnections() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

void Serve(ServerOptions options) {
  const sigset_t stop_signals = HoldStopSignals();
  AllowManyConnections();
  // Debian's Abseil is built with this aid to debugging, which slows each of gRPC's locks.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  ConfigureLog(options.log);
  const Access access(options.access);
  const Address listen = ParseAddress("--listen", options.listen);
  access.CheckListener("--listen", listen.host);
  if (!options.config_file.empty()) {
    options.scenes.default_config = ReadSceneToml(options.config_file);
  }

  Scenes scenes(options.scenes);
  Metrics metrics(scenes);
  const HttpServer http(options.http, scenes, access, metrics);
  const Feeds feeds(options.feeds, scenes, access, metrics);
  RpcServer rpc(listen, scenes, access);

  constexpr timespec kHealthPeriod{.tv_nsec = 250'000'000};
  while (sigtimedwait(&stop_signals, nullptr, &kHealthPeriod) < 0) {
    rpc.SetServing(scenes.Trouble().empty());
  }
  LogInfo("stopping");
  rpc.SetServing(false);
  scenes.Stop();
}

}  // namespace
}  // namespace radartrack::server

int main(int argc, char** argv) {
  using namespace radartrack::server;
  try {
    const auto parsed = ParseOptions(argc, argv);
    if (const int* exit_code = std::get_if<int>(&parsed)) return *exit_code;
    Serve(std::get<ServerOptions>(parsed));
    return EXIT_SUCCESS;
  } catch (const std::exception& error) {
    LogError(error.what());
    return EXIT_FAILURE;
  }
}
