#pragma once

#include <gmock/gmock.h>
#include <grpcpp/create_channel.h>

#include <memory>
#include <string>
#include <vector>

#include "radartrack/tests/server/scenes/traffic.h"
#include "radartrack/tests/support/server_process.h"
#include "radartrack/v1/tracker_service.grpc.pb.h"

namespace radartrack::test {

struct ConnectionOptions {
  std::string token;
  std::shared_ptr<grpc::ChannelCredentials> credentials = grpc::InsecureChannelCredentials();
  grpc::ChannelArguments arguments;
};

// An open stream, which is cancelled at the end of its scope.
template <typename Stream>
struct OpenCall {
  std::unique_ptr<grpc::ClientContext> context;
  std::unique_ptr<Stream> stream;

  Stream* operator->() const { return stream.get(); }
};

using IngestCall = OpenCall<grpc::ClientReaderWriter<v1::IngestRequest, v1::IngestResponse>>;
using SubscribeCall = OpenCall<grpc::ClientReader<v1::SubscribeResponse>>;

// A bare gRPC client with its own socket, as a user would generate it.
class Connection {
 public:
  using Stub = v1::TrackerService::Stub;

  explicit Connection(const ServerProcess& server, ConnectionOptions options = {});

  IngestCall Ingest() const;
  SubscribeCall Subscribe(const v1::SubscribeRequest& request = {}) const;

  template <typename Request, typename Response>
  grpc::Status Call(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
                    const Request& request = {}, Response* response = nullptr) const {
    Response ignored;
    return (*stub_.*method)(NewContext().get(), request, response ? response : &ignored);
  }

  // Sends one batch on a stream of its own, and gives the stream's status.
  grpc::Status Send(const v1::IngestRequest& request, v1::IngestResponse* answer = nullptr) const;
  // These are of the default scene, and fail the test if the call fails.
  void Reconfigure(const SceneConfig& config) const;
  v1::Scene GetScene() const;
  std::vector<TrackUpdate> ListTracks(v1::ListTracksRequest request = {}) const;

  std::unique_ptr<grpc::ClientContext> NewContext() const;
  const std::shared_ptr<grpc::Channel>& channel() const { return channel_; }

 private:
  std::string token_;
  std::shared_ptr<grpc::Channel> channel_;
  std::unique_ptr<Stub> stub_;
};

// Reads to the end of the stream.
template <typename Response, typename Call>
grpc::Status ReadToEnd(const Call& call) {
  for (Response response; call->Read(&response);) {
  }
  return call->Finish();
}

// Matches a status by its code, and by words in its message.
testing::Matcher<const grpc::Status&> HasStatus(grpc::StatusCode code,
                                                const std::string& words = "");

}  // namespace radartrack::test
