#include "radartrack/server/rpc/tracker_service.h"

#include <fmt/core.h>

#include "radartrack/server/logging/log.h"
#include "radartrack/server/peers/remote_subscription.h"
#include "radartrack/server/rpc/cluster_calls.h"
#include "radartrack/server/rpc/handlers.h"
#include "radartrack/server/rpc/wire.h"
#include "radartrack/server/scenes/limits.h"

namespace radartrack::server {
namespace {

template <typename Reactor>
class RefusedStream : public Reactor {
 public:
  explicit RefusedStream(const grpc::Status& status) { this->Finish(status); }

 private:
  void OnDone() override { delete this; }
};

template <typename Request>
std::string MethodOf() {
  const std::string& name = Request::descriptor()->name();
  return name.substr(0, name.rfind("Request"));
}

template <typename Work>
grpc::Status StatusOf(const Work& work) {
  try {
    work();
    return grpc::Status::OK;
  } catch (const Refusal& refusal) {
    return ToStatus(refusal);
  } catch (const std::exception& error) {
    LogError(fmt::format("a call failed: {}", error.what()));
    return {grpc::INTERNAL, "the call failed; the server's log has the cause"};
  }
}

}  // namespace

TrackerService::TrackerService(Scenes& scenes, Peers* peers, const Access& access, Metrics& metrics)
    : scenes_(scenes),
      peers_(peers),
      access_(access),
      metrics_(metrics),
      ingest_streams_(scenes, peers, metrics) {
  if (peers != nullptr) listing_threads_.emplace(4);
  metrics.RefusedLogins("grpc");  // An alert sees the first rise only if the zero was there.
}

template <typename Reactor, typename Open>
Reactor* TrackerService::ServeStream(const Caller& caller, const Open& open) {
  Reactor* reactor = nullptr;
  grpc::Status status = caller.Login();
  if (status.ok()) status = StatusOf([&] { reactor = open(); });
  return status.ok() ? reactor : new RefusedStream<Reactor>(caller.Conclude(status));
}

// A call is passed on once at most, so that servers that disagree cannot pass it round.
bool TrackerService::IsElsewhere(const Caller& caller, const std::string& scene) const {
  return !caller.forwarded() && !scenes_.Holds(scene);
}

template <typename Request>
grpc::ServerUnaryReactor* TrackerService::ServeUnary(Call& call, Role role, const Bytes* request,
                                                     Bytes* response) {
  constexpr bool kOfAllScenes = std::is_same_v<Request, v1::ListScenesRequest>;
  const std::string method = MethodOf<Request>();
  const Caller caller(call, method, role, access_, metrics_);
  UnaryReactor* reactor = call.DefaultReactor();
  const auto serve = [this, caller, method, reactor, request, response] {
    bool passed_on = false;
    const grpc::Status status = StatusOf([&] {
      Request message;
      ParseRequest(*request, message);
      if constexpr (kOfAllScenes) {
        *response =
            ToBuffer(peers_ != nullptr ? ListClusterScenes(scenes_, *peers_, caller)
                                       : DescribeScenes(scenes_.Reports(), caller.permit()));
      } else {
        caller.Require(message.scene());
        if (!IsElsewhere(caller, message.scene())) {
          *response = ToBuffer(Handle(scenes_, message));
          return;
        }
        peers_->Ask(message.scene(), {method, caller.authorization()}, message.SerializeAsString(),
                    [caller, reactor, response](const PeerAnswer& answer) {
                      reactor->Finish(caller.Conclude(
                          StatusOf([&] { *response = ToBuffer(answer.ValueOrThrow()); })));
                    });
        passed_on = true;
      }
    });
    if (!passed_on) reactor->Finish(caller.Conclude(status));
  };
  if (const grpc::Status status = caller.Login(); !status.ok()) {
    reactor->Finish(caller.Conclude(status));
  } else if (role != Role::kRead && waiting_calls_ >= kMaxWaitingCalls) {
    reactor->Finish(caller.Conclude({grpc::UNAVAILABLE, "too many calls wait for their scenes"}));
  } else if (role != Role::kRead) {
    ++waiting_calls_;
    Strand(waiting_threads_, std::chrono::milliseconds(0)).Post([this, serve] {
      serve();
      --waiting_calls_;
    });
  } else if (std::is_same_v<Request, v1::GetHistoryRequest>) {
    history_threads_.Post(serve);
  } else if (kOfAllScenes && listing_threads_ && !caller.forwarded()) {
    listing_threads_->Post(serve);
  } else {
    serve();
  }
  return reactor;
}

IngestReactor* TrackerService::Ingest(Call* call) {
  const Caller caller(*call, "Ingest", Role::kIngest, access_, metrics_);
  return ServeStream<IngestReactor>(caller, [&] { return ingest_streams_.Open(caller); });
}

template <typename Request>
SubscribeReactor* TrackerService::ServeSubscription(Call& call, const Bytes* request,
                                                    auto subscribe_here) {
  const std::string method = MethodOf<Request>();
  const Caller caller(call, method, Role::kRead, access_, metrics_);
  return ServeStream<SubscribeReactor>(caller, [&] {
    Request message;
    ParseRequest(*request, message);
    caller.Require(message.scene());
    const auto subscribe = [&](std::function<void()> on_ready) {
      return IsElsewhere(caller, message.scene())
                 ? SubscribeAtOwner(*peers_, message.scene(), {method, caller.authorization()},
                                    message.SerializeAsString(), std::move(on_ready))
                 : std::invoke(subscribe_here, *scenes_.Find(message.scene()), OptionsOf(message),
                               std::move(on_ready));
    };
    const std::string scene(message.scene().empty() ? kDefaultScene : message.scene());
    bool brief = false;
    if constexpr (std::is_same_v<Request, v1::SubscribeRequest>) {
      brief = message.brief();
      if (message.gzip() && !caller.forwarded()) call.set_compression_algorithm(GRPC_COMPRESS_GZIP);
    }
    return OpenSubscribeStream(scene, subscribe, caller, brief, heartbeats_);
  });
}

SubscribeReactor* TrackerService::Subscribe(Call* call, const Bytes* request) {
  return ServeSubscription<v1::SubscribeRequest>(*call, request, &Scene::Subscribe);
}

// A delivery and a heartbeat are written as a SubscribeResponse, and read as the other.
SubscribeReactor* TrackerService::SubscribeEvents(Call* call, const Bytes* request) {
  using Events = v1::SubscribeEventsResponse;
  static_assert(int{Events::kCursorFieldNumber} == int{v1::SubscribeResponse::kCursorFieldNumber} &&
                int{Events::kHeartbeatFieldNumber} ==
                    int{v1::SubscribeResponse::kHeartbeatFieldNumber});
  return ServeSubscription<v1::SubscribeEventsRequest>(*call, request, &Scene::SubscribeEvents);
}

grpc::ServerUnaryReactor* TrackerService::GetHistory(Call* call, const Bytes* request,
                                                     Bytes* response) {
  return ServeUnary<v1::GetHistoryRequest>(*call, Role::kRead, request, response);
}

grpc::ServerUnaryReactor* TrackerService::SetLabels(Call* call, const Bytes* request,
                                                    Bytes* response) {
  return ServeUnary<v1::SetLabelsRequest>(*call, Role::kIngest, request, response);
}

grpc::ServerUnaryReactor* TrackerService::ListTracks(Call* call, const Bytes* request,
                                                     Bytes* response) {
  return ServeUnary<v1::ListTracksRequest>(*call, Role::kRead, request, response);
}

grpc::ServerUnaryReactor* TrackerService::GetScene(Call* call, const Bytes* request,
                                                   Bytes* response) {
  return ServeUnary<v1::GetSceneRequest>(*call, Role::kRead, request, response);
}

grpc::ServerUnaryReactor* TrackerService::ListScenes(Call* call, const Bytes* request,
                                                     Bytes* response) {
  return ServeUnary<v1::ListScenesRequest>(*call, Role::kRead, request, response);
}

grpc::ServerUnaryReactor* TrackerService::CreateScene(Call* call, const Bytes* request,
                                                      Bytes* response) {
  return ServeUnary<v1::CreateSceneRequest>(*call, Role::kAdmin, request, response);
}

grpc::ServerUnaryReactor* TrackerService::ReconfigureScene(Call* call, const Bytes* request,
                                                           Bytes* response) {
  return ServeUnary<v1::ReconfigureSceneRequest>(*call, Role::kAdmin, request, response);
}

grpc::ServerUnaryReactor* TrackerService::DeleteScene(Call* call, const Bytes* request,
                                                      Bytes* response) {
  return ServeUnary<v1::DeleteSceneRequest>(*call, Role::kAdmin, request, response);
}

grpc::ServerUnaryReactor* TrackerService::AdjustScene(Call* call, const Bytes* request,
                                                      Bytes* response) {
  return ServeUnary<v1::AdjustSceneRequest>(*call, Role::kAdmin, request, response);
}

}  // namespace radartrack::server
