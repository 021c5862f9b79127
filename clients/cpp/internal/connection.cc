#include "radartrack/clients/cpp/internal/connection.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <utility>

#include "radartrack/proto/conversion.h"

namespace radartrack::client {
namespace {

constexpr int kKeepaliveMs = 20'000;

std::shared_ptr<grpc::Channel> OpenChannel(const std::string& address,
                                           const std::optional<TlsOptions>& tls) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, kFirstPause.count());
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, kLongestPause.count());
  // Pings find a server that vanished without a word, however long a stream is quiet.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMs);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  for (const char* loopback : {"localhost:", "127.", "[::1]:"}) {
    if (address.starts_with(loopback)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  }
  const auto credentials =
      tls ? grpc::SslCredentials({tls->ca_certificates, tls->private_key, tls->certificate_chain})
          : grpc::InsecureChannelCredentials();
  return grpc::CreateCustomChannel(address, credentials, arguments);
}

// gRPC aborts the process on much of this.
ClientOptions Checked(ClientOptions options) {
  if (!std::ranges::all_of(options.token, [](char c) { return c > ' ' && c <= '~'; })) {
    throw Error(Error::Code::kInvalidArgument, "a token must be printable ASCII, without spaces");
  }
  if (options.tls && options.tls->certificate_chain.empty() != options.tls->private_key.empty()) {
    throw Error(Error::Code::kInvalidArgument, "mutual TLS needs both a certificate and its key");
  }
  return options;
}

}  // namespace

Connection::Connection(std::string address, ClientOptions options)
    : address_(std::move(address)),
      options_(Checked(std::move(options))),
      channel_(OpenChannel(address_, options_.tls)),
      stub_(v1::TrackerService::NewStub(channel_)) {}

void Connection::Authorise(grpc::ClientContext& context) const {
  if (!options_.token.empty()) context.AddMetadata("authorization", "Bearer " + options_.token);
}

void Connection::Prepare(grpc::ClientContext& context,
                         std::optional<std::chrono::milliseconds> timeout) const {
  const auto now = std::chrono::system_clock::now();
  const auto allowed = timeout.value_or(options_.call_timeout);
  if (channel_->GetState(false) == GRPC_CHANNEL_TRANSIENT_FAILURE) {
    channel_->WaitForConnected(now + std::min(allowed / 2, 2 * kLongestPause));
  }
  context.set_deadline(now + allowed);
  Authorise(context);
}

Error Connection::ToError(const grpc::Status& status) const {
  const auto code = static_cast<Error::Code>(status.error_code());
  const bool silent = code == Error::Code::kUnavailable || code == Error::Code::kDeadlineExceeded;
  return {code, (silent ? "no answer from " : "") + address_ + ": " + status.error_message()};
}

void Connection::Check(const grpc::Status& status) const {
  if (!status.ok()) throw ToError(status);
}

std::string CheckedSceneName(std::string scene) {
  if (ToProtoText(scene) != scene) {
    throw Error(Error::Code::kInvalidArgument, "a scene's name must be UTF-8");
  }
  return scene;
}

}  // namespace radartrack::client
