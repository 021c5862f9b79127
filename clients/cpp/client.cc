#include "radartrack/clients/cpp/client.h"

#include <google/protobuf/empty.pb.h>
#include <google/protobuf/wrappers.pb.h>
#include <grpcpp/generic/generic_stub.h>

#include <future>
#include <utility>

#include "radartrack/clients/cpp/internal/connection.h"
#include "radartrack/core/formats/text/utf8.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/proto/fields.h"

namespace radartrack::client {
namespace {

using Stub = v1::TrackerService::Stub;

template <typename Request, typename Response>
Response Ask(const Connection& connection,
             grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
             const Request& request) {
  Response response;
  connection.Call([&](const Link& link, grpc::ClientContext& context) {
    return (*link.stub.*method)(&context, request, &response);
  });
  return response;
}

template <typename Request>
Request About(const std::string& scene) {
  Request request;
  request.set_scene(CheckedSceneName(scene));
  return request;
}

template <typename Request>
Request About(const std::string& scene, const SceneConfig& config) {
  auto request = About<Request>(scene);
  ToProto(config, *request.mutable_config());
  return request;
}

std::string CheckedText(std::string_view what, std::string text) {
  if (!IsUtf8(text))
    throw Error(Error::Code::kInvalidArgument, std::string(what) + " is not UTF-8");
  return text;
}

SceneInfo ToSceneInfo(const v1::Scene& scene) {
  return {.name = scene.name(),
          .config = FromProto(scene.config()),
          .status = FromProto(scene.status()),
          .update_sequence = scene.update_sequence(),
          .subscribers = scene.subscribers(),
          .plots_dropped = scene.plots_dropped(),
          .set_aside_reason = scene.set_aside_reason()};
}

}  // namespace

Client::Client(std::string address, ClientOptions options)
    : connection_(std::make_shared<Connection>(std::move(address), std::move(options))) {}

// gRPC ships no C++ stub for its health service. The request that asks about the whole server is
// empty, and the response is one number in field 1, as a UInt32Value is.
bool Client::IsServing(std::optional<std::chrono::milliseconds> timeout) const {
  constexpr std::uint32_t kServing = 1;
  const google::protobuf::Empty request;
  google::protobuf::UInt32Value response;
  const auto ask = [&](const Link& link, grpc::ClientContext& context) {
    const auto status = std::make_shared<std::promise<grpc::Status>>();
    auto outcome = status->get_future();
    grpc::TemplatedGenericStub<google::protobuf::Empty, google::protobuf::UInt32Value> stub(
        link.channel);
    stub.UnaryCall(&context, "/grpc.health.v1.Health/Check", {}, &request, &response,
                   [status](const grpc::Status& result) { status->set_value(result); });
    return outcome.get();
  };
  connection_->Call(ask, timeout);
  return response.value() == kServing;
}

void Client::CheckHealth(std::optional<std::chrono::milliseconds> timeout) const {
  if (!IsServing(timeout)) {
    throw Error(Error::Code::kUnavailable, connection_->address() + " says that it is not serving");
  }
}

SceneInfo Client::CreateScene(const std::string& scene, const SceneConfig& config) const {
  const auto request = About<v1::CreateSceneRequest>(scene, config);
  return ToSceneInfo(Ask(*connection_, &Stub::CreateScene, request).scene());
}

SceneInfo Client::ReconfigureScene(const std::string& scene, const SceneConfig& config) const {
  const auto request = About<v1::ReconfigureSceneRequest>(scene, config);
  return ToSceneInfo(Ask(*connection_, &Stub::ReconfigureScene, request).scene());
}

SceneInfo Client::AdjustScene(const std::string& scene, const SceneConfig& config) const {
  const auto request = About<v1::AdjustSceneRequest>(scene, config);
  return ToSceneInfo(Ask(*connection_, &Stub::AdjustScene, request).scene());
}

void Client::DeleteScene(const std::string& scene) const {
  Ask(*connection_, &Stub::DeleteScene, About<v1::DeleteSceneRequest>(scene));
}

SceneInfo Client::GetScene(const std::string& scene) const {
  return ToSceneInfo(Ask(*connection_, &Stub::GetScene, About<v1::GetSceneRequest>(scene)).scene());
}

std::vector<SceneInfo> Client::ListScenes() const {
  const auto response = Ask(*connection_, &Stub::ListScenes, v1::ListScenesRequest());
  std::vector<SceneInfo> scenes;
  for (const v1::Scene& scene : response.scenes()) scenes.push_back(ToSceneInfo(scene));
  return scenes;
}

std::vector<TrackUpdate> Client::ListTracks(const std::string& scene,
                                            const TrackFilter& filter) const {
  auto request = About<v1::ListTracksRequest>(scene);
  ToProto(filter, *request.mutable_filter());
  std::vector<TrackUpdate> tracks;
  do {
    const auto page = Ask(*connection_, &Stub::ListTracks, request);
    for (const v1::TrackUpdate& track : page.tracks()) tracks.push_back(FromProto(track));
    request.set_page_token(page.next_page_token());
  } while (!request.page_token().empty());
  return tracks;
}

HistoryPage Client::GetHistory(const HistoryQuery& query) const {
  auto request = About<v1::GetHistoryRequest>(query.scene);
  request.set_events(query.events);
  request.mutable_track_ids()->Add(query.track_ids.begin(), query.track_ids.end());
  if (query.mmsi) request.set_mmsi(*query.mmsi);
  if (query.mode_s) request.set_mode_s(*query.mode_s);
  if (query.mode_a) request.set_mode_a(*query.mode_a);
  request.set_callsign(CheckedText("the callsign", query.callsign));
  if (query.from_time_s) request.set_from_time_s(*query.from_time_s);
  if (query.to_time_s) request.set_to_time_s(*query.to_time_s);
  if (query.region) {
    ToProto(query.region->min_m, *request.mutable_region()->mutable_min_m());
    ToProto(query.region->max_m, *request.mutable_region()->mutable_max_m());
  }
  request.set_name(CheckedText("the name", query.name));
  request.set_page_size(query.page_size);
  request.set_page_token(query.page_token);

  const auto response = Ask(*connection_, &Stub::GetHistory, request);
  HistoryPage page{.next_page_token = response.next_page_token(),
                   .begin_time_s = ValueIf(response.has_begin_time_s(), response.begin_time_s()),
                   .from_first_update = response.from_first_update(),
                   .thinned = response.thinned()};
  for (const v1::TrackUpdate& update : response.updates())
    page.updates.push_back(FromProto(update));
  for (const v1::SceneEvent& message : response.events()) {
    if (auto event = FromProto(message)) page.events.push_back(std::move(*event));
  }
  return page;
}

Labels Client::SetLabels(const std::string& scene, std::uint64_t track_id, const Labels& labels,
                         const std::vector<std::string>& remove) const {
  auto request = About<v1::SetLabelsRequest>(scene);
  request.set_track_id(track_id);
  for (const auto& [key, value] : labels) {
    (*request.mutable_labels())[CheckedText("a label's key", key)] =
        CheckedText("a label's value", value);
  }
  for (const std::string& key : remove) request.add_remove(CheckedText("a label's key", key));
  const auto response = Ask(*connection_, &Stub::SetLabels, request);
  return {response.labels().begin(), response.labels().end()};
}

}  // namespace radartrack::client
