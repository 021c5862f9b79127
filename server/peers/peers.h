#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "radartrack/server/access/access.h"
#include "radartrack/server/peers/peer_call.h"
#include "radartrack/server/peers/roster.h"

namespace radartrack::server {

Refusal NoOwner();

struct PeerAnswer {
  std::string response;
  std::optional<Refusal> refusal;

  const std::string& ValueOrThrow() const {
    if (refusal) throw Refusal(*refusal);
    return response;
  }
};

// Passes calls on to the servers that own their scenes. Thread-safe.
//
// During a fail-over a call waits for the next owner, even if that proves to be this server, so
// that a client's own pauses add nothing to the gap.
class Peers {
 public:
  using OnAnswer = std::function<void(const PeerAnswer&)>;

  static constexpr std::chrono::seconds kLongestWait{5};

  Peers(std::string own_address, const Access& access)
      : roster_(std::move(own_address)), access_(access) {}

  Roster& roster() { return roster_; }

  // These throw Refusal once it has stopped. They call back on other threads only.
  std::shared_ptr<PeerCall> Stream(const std::string& scene, PeerRequest request,
                                   PeerCall::Listener listener);
  void Ask(const std::string& scene, PeerRequest request, std::string message, OnAnswer on_answer);
  void Ask(int partition, PeerRequest request, std::string message, OnAnswer on_answer);

  // Asks the others for their rosters, which is how a server without Kafka finds its successors.
  void AskAround();
  // Calls this server at its own address, as the others would.
  void AskSelf(OnAnswer on_answer);
  // Begins the calls that now have an owner, and ends those that called a former one or have waited
  // too long. Call it whenever the roster changes, and often.
  void FollowRoster();
  // Ends every call, and waits for that.
  void Stop();
  bool stopped() const { return stopped_; }

 private:
  struct Route {
    std::shared_ptr<PeerCall> call;
    std::function<std::optional<Roster::Server>()> owner;
    std::optional<Roster::Server> called;
    Roster::Time deadline = Roster::Time::clock::now() + kLongestWait;
  };

  void Add(Route route);
  // These need the lock.
  void Begin(Route& route, const Roster::Server& server);
  std::shared_ptr<grpc::Channel> ChannelTo(const Roster::Server& server);

  Roster roster_;
  const Access& access_;
  std::atomic<bool> stopped_ = false;
  std::mutex mutex_;
  std::list<Route> routes_;
  std::optional<TlsSettings> tls_;  // Of the channels.
  std::map<Roster::Server, std::shared_ptr<grpc::Channel>> channels_;
};

}  // namespace radartrack::server
