#pragma once

#include "radartrack/server/access/access.h"
#include "radartrack/server/rpc/ingest_stream.h"
#include "radartrack/server/rpc/subscribe_stream.h"
#include "radartrack/server/scenes/executor.h"
#include "radartrack/server/scenes/scenes.h"
#include "radartrack/v1/tracker_service.grpc.pb.h"

namespace radartrack::server {

// clang-format off
using RawTrackerService =
    v1::TrackerService::WithRawCallbackMethod_Ingest<
    v1::TrackerService::WithRawCallbackMethod_Subscribe<
    v1::TrackerService::WithRawCallbackMethod_ListTracks<
    v1::TrackerService::WithRawCallbackMethod_GetScene<
    v1::TrackerService::WithRawCallbackMethod_ListScenes<
    v1::TrackerService::WithRawCallbackMethod_CreateScene<
    v1::TrackerService::WithRawCallbackMethod_ReconfigureScene<
    v1::TrackerService::WithRawCallbackMethod_DeleteScene<
    v1::TrackerService::WithRawCallbackMethod_AdjustScene<
    v1::TrackerService::WithRawCallbackMethod_SubscribeEvents<
    v1::TrackerService::WithRawCallbackMethod_GetHistory<
    v1::TrackerService::WithRawCallbackMethod_SetLabels<
    v1::TrackerService::Service>>>>>>>>>>>>;
// clang-format on

// Checks each call's role and scene, and passes it to its handler or stream, or to the scene's
// owner.
class TrackerService : public RawTrackerService {
 public:
  // `peers` is null unless the server is in a cluster.
  TrackerService(Scenes& scenes, Peers* peers, const Access& access, Metrics& metrics);

  // Tells the producers that the server is stopping. Subscribers hear it from their scenes.
  void EndIngest() { ingest_streams_.EndAll(Refusal::Stopping()); }
  void EndRevokedIngest() { ingest_streams_.EndRevoked(); }

 private:
  using Call = grpc::CallbackServerContext;
  using Bytes = grpc::ByteBuffer;
  using UnaryReactor = grpc::ServerUnaryReactor;

  IngestReactor* Ingest(Call* call) override;
  SubscribeReactor* Subscribe(Call* call, const Bytes* request) override;
  UnaryReactor* ListTracks(Call* call, const Bytes* request, Bytes* response) override;
  UnaryReactor* GetScene(Call* call, const Bytes* request, Bytes* response) override;
  UnaryReactor* ListScenes(Call* call, const Bytes* request, Bytes* response) override;
  UnaryReactor* CreateScene(Call* call, const Bytes* request, Bytes* response) override;
  UnaryReactor* ReconfigureScene(Call* call, const Bytes* request, Bytes* response) override;
  UnaryReactor* DeleteScene(Call* call, const Bytes* request, Bytes* response) override;
  UnaryReactor* AdjustScene(Call* call, const Bytes* request, Bytes* response) override;
  SubscribeReactor* SubscribeEvents(Call* call, const Bytes* request) override;
  UnaryReactor* GetHistory(Call* call, const Bytes* request, Bytes* response) override;
  UnaryReactor* SetLabels(Call* call, const Bytes* request, Bytes* response) override;

  template <typename Request>
  SubscribeReactor* ServeSubscription(Call& call, const Bytes* request, auto subscribe_here);
  template <typename Reactor, typename Open>
  Reactor* ServeStream(const Caller& caller, const Open& open);
  template <typename Request>
  UnaryReactor* ServeUnary(Call& call, Role role, const Bytes* request, Bytes* response);
  // Whether the scene is another server's to answer for.
  bool IsElsewhere(const Caller& caller, const std::string& scene) const;

  Scenes& scenes_;
  Peers* peers_;
  const Access& access_;
  Metrics& metrics_;
  IngestStreams ingest_streams_;
  // gRPC's threads must not wait. A call that waits for its scene has a thread to itself, so that a
  // busy scene holds up no other's.
  std::atomic<std::size_t> waiting_calls_ = 0;
  ThreadPool waiting_threads_{1};
  ThreadPool history_threads_{2};
  ThreadPool heartbeats_{1};
  std::optional<ThreadPool> listing_threads_;  // In a cluster, ListScenes waits for every server.
};

}  // namespace radartrack::server
