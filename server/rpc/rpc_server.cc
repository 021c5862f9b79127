#include "radartrack/server/rpc/rpc_server.h"

#include <fmt/core.h>
#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "radartrack/server/logging/log.h"
#include "radartrack/server/rpc/tracker_service.h"
#include "radartrack/server/scenes/limits.h"

namespace radartrack::server {
namespace {

constexpr std::chrono::milliseconds kShutdownGrace{1500};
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

std::shared_ptr<grpc::ServerCredentials> CredentialsFor(const std::optional<TlsSettings>& tls) {
  if (!tls) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options(
      tls->client_ca.empty() ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                             : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  options.pem_root_certs = tls->client_ca;
  options.pem_key_cert_pairs.push_back({tls->private_key, tls->certificate_chain});
  return grpc::SslServerCredentials(options);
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
  // gRPC inflates a whole message before it can be judged by its size.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
}

}  // namespace

struct RpcServer::Parts {
  Parts(Scenes& scenes, const Access& access) : service(scenes, access) {}

  TrackerService service;
  std::unique_ptr<grpc::Server> server;
  bool serving = false;
};

RpcServer::RpcServer(const Address& address, Scenes& scenes, const Access& access)
    : parts_(std::make_unique<Parts>(scenes, access)) {
  AdoptLibraryLogs();
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  ConfigureTransport(builder);
  int port = 0;
  builder.AddListeningPort(ToString(address), CredentialsFor(access.tls()), &port);
  builder.RegisterService(&parts_->service);
  parts_->server = builder.BuildAndStart();
  if (!parts_->server) {
    throw std::runtime_error(
        fmt::format("--listen: cannot listen on {}: the port is in use or forbidden, or the "
                    "address is not this machine's",
                    ToString(address)));
  }
  SetServing(true);
  LogInfo(fmt::format("gRPC listening on {}{}",
                      ToString({address.host, static_cast<std::uint16_t>(port)}),
                      access.tls() ? " with TLS" : ""));
}

RpcServer::~RpcServer() {
  parts_->service.EndIngest();
  parts_->server->Shutdown(std::chrono::system_clock::now() + kShutdownGrace);
}

void RpcServer::SetServing(bool serving) {
  if (parts_->serving == serving) return;
  parts_->serving = serving;
  for (const char* service : {"", v1::TrackerService::service_full_name()}) {
    parts_->server->GetHealthCheckService()->SetServingStatus(service, serving);
  }
}

}  // namespace radartrack::server
