#include "radartrack/clients/cpp/internal/connection.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "radartrack/core/formats/text/utf8.h"
#include "radartrack/proto/conversion.h"

namespace radartrack::client {
namespace {

constexpr int kKeepaliveMs = 20'000;
constexpr int kHastyConnectMs = 2'000;

std::shared_ptr<const Link> OpenLink(const std::string& address,
                                     const std::optional<TlsOptions>& tls, bool hasty) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, kFirstPause.count());
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, kLongestPause.count());
  // Whatever its name says, this is the time that an attempt to connect is given.
  if (hasty) arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, kHastyConnectMs);
  // Pings find a server that vanished without a word, however long a stream is quiet.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMs);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kKeepaliveMs);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  for (const char* loopback : {"localhost:", "127.", "[::1]:"}) {
    if (address.starts_with(loopback)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  }
  const auto credentials =
      tls ? grpc::SslCredentials({tls->ca_certificates, tls->private_key, tls->certificate_chain})
          : grpc::InsecureChannelCredentials();
  const auto channel = grpc::CreateCustomChannel(address, credentials, arguments);
  return std::make_shared<const Link>(Link{channel, v1::TrackerService::NewStub(channel)});
}

// gRPC's own forms, such as ipv4:A,B and unix:PATH, may hold commas, and are left to it.
std::vector<std::string> SplitServers(const std::string& address) {
  if (address.find(',') == std::string::npos) return {address};
  for (const char* scheme : {"ipv4:", "ipv6:", "unix:", "unix-abstract:"}) {
    if (address.starts_with(scheme)) return {address};
  }
  std::vector<std::string> servers;
  std::istringstream list(address + ',');
  for (std::string server; std::getline(list >> std::ws, server, ',');) {
    if (server.empty())
      throw Error(Error::Code::kInvalidArgument, "an address in the list is empty: " + address);
    servers.push_back(server);
  }
  return servers;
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
      servers_(SplitServers(address_)),
      options_(Checked(std::move(options))),
      link_(OpenLink(servers_.front(), options_.tls, servers_.size() > 1)) {}

std::shared_ptr<const Link> Connection::link() const {
  const std::scoped_lock lock(mutex_);
  return link_;
}

void Connection::Replace(const Link& failed, bool hasty) const {
  const std::scoped_lock lock(mutex_);
  if (link_.get() != &failed) return;
  turn_ = (turn_ + 1) % servers_.size();
  link_ = OpenLink(servers_[turn_], options_.tls, hasty || servers_.size() > 1);
}

// A call is never made twice, since the first may have had its effect. But the first server gets a
// second try to connect, because gRPC 1.51 now and then takes a good connection for a failed one.
std::shared_ptr<const Link> Connection::ReachableLink(
    std::chrono::system_clock::time_point deadline) const {
  for (std::size_t untried = servers_.size(); untried > 0; --untried) {
    std::shared_ptr<const Link> tried = link();
    grpc_connectivity_state state = tried->channel->GetState(true);
    while (state == GRPC_CHANNEL_IDLE || state == GRPC_CHANNEL_CONNECTING) {
      if (!tried->channel->WaitForStateChange(state, deadline)) break;
      state = tried->channel->GetState(true);
    }
    if (state == GRPC_CHANNEL_READY) return tried;
    Replace(*tried);
    if (std::chrono::system_clock::now() >= deadline) break;
  }
  return link();
}

void Connection::Authorise(grpc::ClientContext& context) const {
  if (!options_.token.empty()) context.AddMetadata("authorization", "Bearer " + options_.token);
}

void Connection::Call(const std::function<grpc::Status(const Link&, grpc::ClientContext&)>& call,
                      std::optional<std::chrono::milliseconds> timeout) const {
  const auto deadline = std::chrono::system_clock::now() + timeout.value_or(options_.call_timeout);
  const std::shared_ptr<const Link> used = ReachableLink(deadline);
  grpc::ClientContext context;
  context.set_deadline(deadline);
  Authorise(context);
  const grpc::Status status = call(*used, context);
  if (status.error_code() == grpc::UNAVAILABLE) Replace(*used);
  if (!status.ok()) throw ToError(status);
}

Error Connection::ToError(const grpc::Status& status) const {
  const auto code = static_cast<Error::Code>(status.error_code());
  const bool silent = code == Error::Code::kUnavailable || code == Error::Code::kDeadlineExceeded;
  return {code, (silent ? "no answer from " : "") + address_ + ": " + status.error_message()};
}

std::string CheckedSceneName(std::string scene) {
  if (!IsUtf8(scene)) {
    throw Error(Error::Code::kInvalidArgument, "a scene's name must be UTF-8");
  }
  return scene;
}

}  // namespace radartrack::client
