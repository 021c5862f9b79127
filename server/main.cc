#include <absl/synchronization/mutex.h>
#include <grpc/grpc.h>
#include <sys/resource.h>

#include <cstdlib>
#include <exception>
#include <optional>

#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/server/access/first_token.h"
#include "radartrack/server/access/tls_settings.h"
#include "radartrack/server/cluster/cluster.h"
#include "radartrack/server/http/http_server.h"
#include "radartrack/server/metrics/metrics.h"
#include "radartrack/server/options.h"
#include "radartrack/server/rpc/rpc_server.h"
#include "radartrack/server/scene_files.h"
#include "radartrack/server/scenes/memory/memory_limit.h"
#include "radartrack/server/signals.h"
#include "radartrack/server/storage/store.h"

namespace radartrack::server {
namespace {

// The ports stay shut for so long, so that a client seldom meets a scene that is being recovered.
constexpr std::chrono::seconds kUsualRecoveryTime{1};

// The usual soft limit would be reached before the limits on subscribers and producers.
void AllowManyConnections() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

// Each is tried whatever became of the other, so that a bad certificate keeps no token alive.
bool Reload(Access& access, HttpServer& http) {
  const auto attempt = [](const std::string& what, const auto& reload) {
    try {
      reload();
      return true;
    } catch (const std::exception& error) {
      LogError("the old " + what + " stay in force: " + error.what());
      return false;
    }
  };
  const bool tokens = attempt("tokens", [&] { access.ReloadTokens(); });
  const bool certificates = attempt("certificates", [&] {
    access.ReloadTls();
    http.RenewTls();
  });
  if (tokens && certificates) LogInfo("tokens and certificates were reloaded");
  return tokens && certificates;
}

void ThrowIfFailed(const std::shared_future<void>& work, std::chrono::milliseconds patience) {
  if (work.wait_for(patience) == std::future_status::ready) work.get();
}

void WatchCertificate(const Access& access, Scenes& scenes, Metrics& metrics) {
  const std::optional<TlsSettings> tls = access.tls();
  if (!tls) return;
  metrics.Gauge("radartrack_tls_expiry_timestamp_seconds",
                "When the certificate expires, in Unix time.") = tls->valid_until_s;
  scenes.faults().Set({"certificate", DescribeLapse(*tls), true});
}

void RunUntilStopped(const ServerOptions& options, const Address& listen, Access& access,
                     Signals& signals) {
  Scenes scenes(options.scenes);
  Metrics metrics(scenes);
  std::optional<Cluster> cluster;
  std::shared_future<void> recovery;
  if (options.cluster.location.brokers.empty()) {
    const bool stored = !options.storage.folder.empty();
    recovery = scenes.AdoptAll(stored ? std::make_shared<Store>(options.storage) : nullptr);
    ThrowIfFailed(recovery, kUsualRecoveryTime);
  } else {
    cluster.emplace(options.cluster, options.storage, listen, scenes, access, metrics);
  }
  Peers* peers = cluster ? &cluster->peers() : nullptr;
  HttpServer http(options.http, scenes, peers, access, metrics);
  const Feeds feeds(options.feeds, scenes, access, metrics);
  RpcServer rpc(listen, scenes, peers, access, metrics);
  http.SetGrpcPort(rpc.port());
  if (cluster) cluster->Join();

  auto& reload_failed =
      metrics.Gauge("radartrack_reload_failed", "1 if the last SIGHUP found a bad file.");
  constexpr std::chrono::milliseconds kHealthPeriod{250};
  for (Signals::Request request{};
       request != Signals::Request::kStop && !(cluster && cluster->failed());
       request = signals.Wait(kHealthPeriod)) {
    if (request == Signals::Request::kReload) {
      reload_failed = Reload(access, http) ? 0 : 1;
      rpc.EndRevokedStreams();
    }
    WatchCertificate(access, scenes, metrics);
    if (recovery.valid()) ThrowIfFailed(recovery, {});
    rpc.SetServing(scenes.Trouble().empty());
  }
  LogInfo("stopping");
  rpc.SetServing(false);
  if (cluster) cluster->Leave();
  scenes.Stop();
}

void Serve(ServerOptions options) {
  SpareAddressSpace();
  Signals signals;
  // It is never undone, since gRPC's own shutdown can hang on a frozen client. Its threads must
  // start after the signals are blocked.
  grpc_init();
  AllowManyConnections();
  // Debian's Abseil is built with this aid to debugging, which slows each of gRPC's locks.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  ConfigureLog(options.log);
  const Address listen = ParseAddress("--listen", options.listen);
  if (!IsLoopback(listen.host)) ProvideFirstToken(options.storage.folder, options.access);
  Access access(options.access);
  access.CheckListener("--listen", listen.host);
  if (!options.config_file.empty()) {
    options.scenes.default_config = ReadSceneToml(options.config_file);
  }
  if (!options.scene_folder.empty()) DeclareSceneFiles(options.scene_folder, options.scenes);
  RunUntilStopped(options, listen, access, signals);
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
