#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <chrono>
#include <memory>
#include <optional>
#include <string>

#include "radartrack/clients/cpp/client.h"
#include "radartrack/v1/tracker_service.grpc.pb.h"

namespace radartrack::client {

// The pause before trying the server again doubles from the first to the longest.
inline constexpr std::chrono::milliseconds kFirstPause{100};
inline constexpr std::chrono::milliseconds kLongestPause{2000};

// The channel that a Client's calls and streams share, with its credentials.
class Connection {
 public:
  Connection(std::string address, ClientOptions options);

  const std::string& address() const { return address_; }
  const ClientOptions& options() const { return options_; }
  const std::shared_ptr<grpc::Channel>& channel() const { return channel_; }
  v1::TrackerService::Stub& stub() const { return *stub_; }

  // Gives a stream the token.
  void Authorise(grpc::ClientContext& context) const;
  // Gives a single call the token and a deadline, and a failed channel the time to recover.
  void Prepare(grpc::ClientContext& context,
               std::optional<std::chrono::milliseconds> timeout = {}) const;

  Error ToError(const grpc::Status& status) const;
  // Throws, unless `status` is OK.
  void Check(const grpc::Status& status) const;

 private:
  std::string address_;
  ClientOptions options_;
  std::shared_ptr<grpc::Channel> channel_;
  std::unique_ptr<v1::TrackerService::Stub> stub_;
};

// Throws unless `scene` is UTF-8, without which the server could not read the request.
std::string CheckedSceneName(std::string scene);

}  // namespace radartrack::client
