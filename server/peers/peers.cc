#include "radartrack/server/peers/peers.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <thread>
#include <utility>
#include <vector>

#include "radartrack/server/scenes/scenes.h"

namespace radartrack::server {
namespace {

constexpr int kPeerKeepaliveMs = 10'000;
constexpr std::size_t kMaxIdleChannels = 256;

std::shared_ptr<grpc::Channel> OpenChannel(const std::string& address,
                                           const std::optional<TlsSettings>& tls) {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 500);
  // Whatever its name says, this is the time that an attempt to connect is given.
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 3'000);
  arguments.SetInt(GRPC_ARG_DNS_MIN_TIME_BETWEEN_RESOLUTIONS_MS, 1'000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, kPeerKeepaliveMs);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kPeerKeepaliveMs);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  const auto credentials =
      tls ? grpc::SslCredentials({tls->peer_ca, tls->private_key, tls->certificate_chain})
          : grpc::InsecureChannelCredentials();
  return grpc::CreateCustomChannel("dns:///" + address, credentials, arguments);
}

std::shared_ptr<PeerCall> MakeUnaryCall(PeerRequest request, std::string message,
                                        Peers::OnAnswer on_answer) {
  const auto answer = std::make_shared<PeerAnswer>();
  const auto itself = std::make_shared<std::weak_ptr<PeerCall>>();
  auto call = PeerCall::Make(
      std::move(request),
      {.on_response =
           [answer, itself](std::string response) {
             answer->response = std::move(response);
             itself->lock()->Read();
           },
       .on_end =
           [answer, on_answer = std::move(on_answer)](const std::optional<Refusal>& refusal) {
             answer->refusal = refusal;
             on_answer(*answer);
           }});
  *itself = call;
  call->Write(std::move(message));
  call->EndWrites();
  return call;
}

auto OwnerOfScene(const Roster& roster, const std::string& scene) {
  return [&roster, name = std::string(scene.empty() ? kDefaultScene : scene)] {
    return roster.OwnerOf(name);
  };
}

}  // namespace

Refusal NoOwner() {
  return {Refusal::Kind::kUnavailable,
          "no server owns the scene just now: a fail-over is under way, or Kafka is away"};
}

std::shared_ptr<PeerCall> Peers::Stream(const std::string& scene, PeerRequest request,
                                        PeerCall::Listener listener) {
  auto call = PeerCall::Make(std::move(request), std::move(listener));
  Add({call, OwnerOfScene(roster_, scene)});
  return call;
}

void Peers::Ask(const std::string& scene, PeerRequest request, std::string message,
                OnAnswer on_answer) {
  Add({MakeUnaryCall(std::move(request), std::move(message), std::move(on_answer)),
       OwnerOfScene(roster_, scene)});
}

void Peers::Ask(int partition, PeerRequest request, std::string message, OnAnswer on_answer) {
  Add({MakeUnaryCall(std::move(request), std::move(message), std::move(on_answer)),
       [this, partition] { return roster_.OwnerOf(partition); }});
}

void Peers::AskAround() {
  const ServerReports known = roster_.Reports();
  const std::scoped_lock lock(mutex_);
  for (const ServerReport& report : known.reports()) {
    const Roster::Server server{report.address(), report.key()};
    const bool is_key = std::ranges::all_of(server.key, [](char c) { return c > ' ' && c <= '~'; });
    if (stopped_ || server == roster_.self() || server.key.empty() || !is_key) continue;
    const auto hear = [this](const PeerAnswer& answer) {
      ServerReports reports;
      if (!answer.refusal && reports.ParseFromString(answer.response))
        roster_.HearFromPeer(reports);
    };
    Begin(routes_.emplace_back(MakeUnaryCall({kRosterMethod, "", server.key}, "", hear)), server);
  }
}

void Peers::AskSelf(OnAnswer on_answer) {
  const std::scoped_lock lock(mutex_);
  if (stopped_) return on_answer({.refusal = Refusal::Stopping()});
  const Roster::Server& self = roster_.self();
  Begin(
      routes_.emplace_back(MakeUnaryCall({kRosterMethod, "", self.key}, "", std::move(on_answer))),
      self);
}

void Peers::FollowRoster() {
  std::vector<std::pair<std::shared_ptr<PeerCall>, Refusal>> failed;
  std::unique_lock lock(mutex_);
  routes_.remove_if([](const Route& route) { return route.call->ended(); });
  for (Route& route : routes_) {
    const std::optional<Roster::Server> owner = route.owner ? route.owner() : std::nullopt;
    if (stopped_) {
      failed.emplace_back(route.call, Refusal::Stopping());
    } else if (owner && !route.called) {
      Begin(route, *owner);
    } else if (owner && owner != route.called) {
      failed.emplace_back(route.call, Refusal(Refusal::Kind::kUnavailable,
                                              "another server has taken the scene over"));
    } else if ((!route.called || !route.owner) && Roster::Time::clock::now() > route.deadline) {
      failed.emplace_back(route.call, NoOwner());
    }
  }
  lock.unlock();
  for (const auto& [call, reason] : failed) call->Cancel(reason);
}

void Peers::Stop() {
  stopped_ = true;
  while (true) {
    FollowRoster();
    if (const std::scoped_lock lock(mutex_); routes_.empty()) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

void Peers::Add(Route route) {
  const std::scoped_lock lock(mutex_);
  if (stopped_) throw Refusal::Stopping();
  Route& added = routes_.emplace_back(std::move(route));
  if (const auto owner = added.owner()) Begin(added, *owner);
}

void Peers::Begin(Route& route, const Roster::Server& server) {
  route.called = server;
  route.call->Begin(server.address, ChannelTo(server));
}

// A server that restarts has a new key, and so a new channel that has no failures to wait out.
std::shared_ptr<grpc::Channel> Peers::ChannelTo(const Roster::Server& server) {
  if (auto tls = access_.tls(); tls != tls_ || channels_.size() > kMaxIdleChannels) {
    tls_ = std::move(tls);
    channels_.clear();
  }
  if (const auto found = channels_.find(server); found != channels_.end()) return found->second;
  std::erase_if(channels_, [&](const auto& old) { return old.first.address == server.address; });
  return channels_[server] = OpenChannel(server.address, tls_);
}

}  // namespace radartrack::server
