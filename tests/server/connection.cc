#include "radartrack/tests/server/connection.h"

#include <utility>

namespace radartrack::test {
namespace {

bool Connects(grpc::Channel& channel) {
  const auto deadline = std::chrono::system_clock::now() + kPatience;
  for (const grpc_connectivity_state passing : {GRPC_CHANNEL_IDLE, GRPC_CHANNEL_CONNECTING}) {
    if (channel.GetState(true) == passing) channel.WaitForStateChange(passing, deadline);
  }
  return channel.GetState(false) == GRPC_CHANNEL_READY;
}

}  // namespace

Connection::Connection(const ServerProcess& server, ConnectionOptions options)
    : token_(std::move(options.token)) {
  options.arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  options.arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  const auto open = [&] {
    return grpc::CreateCustomChannel(server.address(), options.credentials, options.arguments);
  };
  channel_ = open();
  // gRPC 1.51 now and then takes a process's first good connection for a failed one.
  if (!Connects(*channel_)) channel_ = open();
  stub_ = v1::TrackerService::NewStub(channel_);
}

IngestCall Connection::Ingest() const {
  IngestCall call{NewContext()};
  call.stream = stub_->Ingest(call.context.get());
  return call;
}

SubscribeCall Connection::Subscribe(const v1::SubscribeRequest& request) const {
  SubscribeCall call{NewContext()};
  call.stream = stub_->Subscribe(call.context.get(), request);
  return call;
}

grpc::Status Connection::Send(const v1::IngestRequest& request, v1::IngestResponse* answer) const {
  const IngestCall call = Ingest();
  call->Write(request);
  call->WritesDone();
  if (answer != nullptr) call->Read(answer);
  return ReadToEnd<v1::IngestResponse>(call);
}

void Connection::Reconfigure(const SceneConfig& config) const {
  v1::ReconfigureSceneRequest request;
  ToProto(config, *request.mutable_config());
  EXPECT_THAT(Call(&Stub::ReconfigureScene, request), HasStatus(grpc::OK));
}

v1::Scene Connection::GetScene() const {
  v1::GetSceneResponse response;
  EXPECT_THAT(Call(&Stub::GetScene, {}, &response), HasStatus(grpc::OK));
  return response.scene();
}

std::vector<TrackUpdate> Connection::ListTracks(v1::ListTracksRequest request) const {
  std::vector<TrackUpdate> tracks;
  do {
    v1::ListTracksResponse page;
    EXPECT_THAT(Call(&Stub::ListTracks, request, &page), HasStatus(grpc::OK));
    for (const v1::TrackUpdate& track : page.tracks()) tracks.push_back(FromProto(track));
    request.set_page_token(page.next_page_token());
  } while (!request.page_token().empty());
  return tracks;
}

std::unique_ptr<grpc::ClientContext> Connection::NewContext() const {
  auto context = std::make_unique<grpc::ClientContext>();
  context->set_deadline(std::chrono::system_clock::now() + 2 * kPatience);
  if (!token_.empty()) context->AddMetadata("authorization", "Bearer " + token_);
  return context;
}

testing::Matcher<const grpc::Status&> HasStatus(grpc::StatusCode code, const std::string& words) {
  const auto parts = [](const grpc::Status& status) {
    return std::pair(status.error_code(), status.error_message());
  };
  return testing::ResultOf(parts, testing::Pair(code, testing::HasSubstr(words)));
}

}  // namespace radartrack::test
