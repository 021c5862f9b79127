#include "radartrack/server/rpc/rpc_server.h"

#include <fmt/core.h>
#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <filesystem>
#include <future>

#include "radartrack/server/logging/log.h"
#include "radartrack/server/rpc/cluster_calls.h"
#include "radartrack/server/rpc/reloading_credentials.h"
#include "radartrack/server/rpc/tracker_service.h"
#include "radartrack/server/scenes/limits.h"

namespace radartrack::server {
namespace {

constexpr std::chrono::milliseconds kShutdownGrace{1500};
constexpr std::chrono::milliseconds kShutdownLimit{2000};
constexpr int kMinClientPingIntervalMs = 1'000;
// These find the clients that vanished without a word.
constexpr int kKeepaliveIntervalMs = 60'000;
constexpr int kKeepaliveTimeoutMs = 60'000;

// A stranger can make these libraries complain, so their words are rate-limited too.
void AdoptLibraryLogs() {
  gpr_set_log_function([](gpr_log_func_args* entry) {
    LogWarning(fmt::format("{}:{}", entry->file, entry->line),
               fmt::format("gRPC: {}", entry->message));
  });
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel, const char* file, int, const std::string& message) {
        LogWarning(file, "protobuf: " + message);
      });
}

// gRPC closes a connection only once its write has finished, which to a frozen client it never
// does. It has no call to force that, so the sockets are shut beneath it.
void CutConnections(int port) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd", ignored)) {
    const int descriptor = std::stoi(entry.path().filename());
    sockaddr_in6 local{};  // IPv4 has its port in the same place.
    socklen_t size = sizeof(local);
    if (getsockname(descriptor, reinterpret_cast<sockaddr*>(&local), &size) == 0 &&
        (local.sin6_family == AF_INET || local.sin6_family == AF_INET6) &&
        ntohs(local.sin6_port) == port) {
      shutdown(descriptor, SHUT_RDWR);
    }
  }
}

void ConfigureTransport(grpc::ServerBuilder& builder) {
  // By default a second server would share the port, and get half of the clients.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveIntervalMs);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kKeepaliveTimeoutMs);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS,
                             kMinClientPingIntervalMs);
  builder.SetMaxReceiveMessageSize(kMaxBatchBytes);
  // gRPC would inflate a whole message before it could be judged by its size, so ReadRequest does.
  builder.AddChannelArgument(GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
}

}  // namespace

struct RpcServer::Parts {
  Parts(Scenes& scenes, Peers* peers, const Access& access, Metrics& metrics)
      : service(scenes, peers, access, metrics), credentials(CredentialsFollowing(access)) {}

  TrackerService service;
  std::optional<RosterService> roster_service;
  std::shared_ptr<grpc::ServerCredentials> credentials;
  std::unique_ptr<grpc::Server> server;
  int port = 0;
  bool serving = false;
};

RpcServer::RpcServer(const Address& address, Scenes& scenes, Peers* peers, const Access& access,
                     Metrics& metrics)
    : parts_(std::make_unique<Parts>(scenes, peers, access, metrics)) {
  AdoptLibraryLogs();
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  ConfigureTransport(builder);
  builder.AddListeningPort(ToString(address), parts_->credentials, &parts_->port);
  builder.RegisterService(&parts_->service);
  if (peers != nullptr) {
    builder.RegisterCallbackGenericService(&parts_->roster_service.emplace(peers->roster()));
  }
  parts_->server = builder.BuildAndStart();
  if (!parts_->server) {
    throw std::runtime_error(
        fmt::format("--listen: cannot listen on {}: the port is in use or forbidden, or the "
                    "address is not this machine's",
                    ToString(address)));
  }
  SetServing(true);
  SetServing(scenes.Trouble().empty());
  LogInfo(fmt::format("gRPC listening on {}{}",
                      ToString({address.host, static_cast<std::uint16_t>(parts_->port)}),
                      access.tls() ? " with TLS" : ""));
}

RpcServer::~RpcServer() {
  parts_->service.EndIngest();
  const auto stopped = std::async(std::launch::async, [this] {
    parts_->server->Shutdown(std::chrono::system_clock::now() + kShutdownGrace);
    parts_->server.reset();
  });
  if (stopped.wait_for(kShutdownLimit) == std::future_status::timeout) CutConnections(parts_->port);
}

std::uint16_t RpcServer::port() const { return parts_->port; }

void RpcServer::EndRevokedStreams() { parts_->service.EndRevokedIngest(); }

void RpcServer::SetServing(bool serving) {
  if (parts_->serving == serving) return;
  parts_->serving = serving;
  for (const char* service : {"", v1::TrackerService::service_full_name()}) {
    parts_->server->GetHealthCheckService()->SetServingStatus(service, serving);
  }
}

}  // namespace radartrack::server
