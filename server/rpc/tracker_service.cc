#include "radartrack/server/rpc/tracker_service.h"

#include <fmt/core.h>

#include "radartrack/server/logging/log.h"
#include "radartrack/server/rpc/handlers.h"
#include "radartrack/server/rpc/wire.h"

namespace radartrack::server {
namespace {

template <typename Reactor>
class RefusedStream : public Reactor {
 public:
  explicit RefusedStream(const grpc::Status& status) { this->Finish(status); }

 private:
  void OnDone() override { delete this; }
};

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

TrackerService::TrackerService(Scenes& scenes, const Access& access)
    : scenes_(scenes), access_(access), ingest_streams_(scenes) {}

grpc::Status TrackerService::Authorise(const Call& call, Role role) const {
  const auto& metadata = call.client_metadata();
  const auto header = metadata.find("authorization");
  const Verdict verdict = access_.Check(
      header == metadata.end() ? ""
                               : std::string_view(header->second.data(), header->second.size()),
      role);
  if (verdict == Verdict::kAllowed) return grpc::Status::OK;
  const std::string reason = Explain(verdict, role);
  LogWarning("access", fmt::format("a call from {} was refused: {}", call.peer(), reason));
  return {verdict == Verdict::kForbidden ? grpc::PERMISSION_DENIED : grpc::UNAUTHENTICATED, reason};
}

template <typename Reactor, typename Open>
Reactor* TrackerService::ServeStream(const Call& call, Role role, const Open& open) {
  Reactor* reactor = nullptr;
  grpc::Status status = Authorise(call, role);
  if (status.ok()) status = StatusOf([&] { reactor = open(); });
  return status.ok() ? reactor : new RefusedStream<Reactor>(status);
}

template <typename Request>
grpc::ServerUnaryReactor* TrackerService::ServeUnary(Call& call, Role role, const Bytes* request,
                                                     Bytes* response) {
  UnaryReactor* reactor = call.DefaultReactor();
  const auto serve = [this, reactor, request, response] {
    reactor->Finish(StatusOf([&] {
      Request message;
      ParseRequest(*request, message);
      *response = ToBuffer(Handle(scenes_, message));
    }));
  };
  if (const grpc::Status status = Authorise(call, role); !status.ok()) {
    reactor->Finish(status);
  } else if (role == Role::kAdmin) {
    admin_thread_.Post(serve);
  } else {
    serve();
  }
  return reactor;
}

IngestReactor* TrackerService::Ingest(Call* call) {
  return ServeStream<IngestReactor>(*call, Role::kIngest, [&] { return ingest_streams_.Open(); });
}

SubscribeReactor* TrackerService::Subscribe(Call* call, const Bytes* request) {
  return ServeStream<SubscribeReactor>(*call, Role::kRead, [&] {
    v1::SubscribeRequest message;
    ParseRequest(*request, message);
    return OpenSubscribeStream(*scenes_.Find(message.scene()), OptionsOf(message));
  });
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

}  // namespace radartrack::server
