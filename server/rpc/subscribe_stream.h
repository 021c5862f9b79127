#pragma once

#include <grpcpp/support/byte_buffer.h>
#include <grpcpp/support/server_callback.h>

#include "radartrack/server/rpc/caller.h"
#include "radartrack/server/scenes/executor.h"
#include "radartrack/server/scenes/scene.h"

namespace radartrack::server {

using SubscribeReactor = grpc::ServerWriteReactor<grpc::ByteBuffer>;

using Subscribing = std::function<std::unique_ptr<Subscription>(std::function<void()> on_ready)>;

// Serves one Subscribe call, with one response in flight at a time, and a heartbeat when it is
// quiet. The reactor destroys itself when the call is done. Throws Refusal.
SubscribeReactor* OpenSubscribeStream(const std::string& scene, const Subscribing& subscribe,
                                      const Caller& caller, bool brief, ThreadPool& heartbeats);

}  // namespace radartrack::server
