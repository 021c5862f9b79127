#pragma once

#include <memory>

#include "radartrack/server/access/access.h"
#include "radartrack/server/access/address.h"
#include "radartrack/server/metrics/metrics.h"
#include "radartrack/server/scenes/scenes.h"

namespace radartrack::server {

class Peers;

// Serves radartrack.v1.TrackerService, with gRPC's health and reflection, for as long as it lives.
class RpcServer {
 public:
  // `peers` is null unless the server is in a cluster. Throws std::runtime_error if it cannot
  // listen.
  RpcServer(const Address& address, Scenes& scenes, Peers* peers, const Access& access,
            Metrics& metrics);
  // Ends every stream, and within two seconds cuts off clients that do not read to the end.
  ~RpcServer();

  std::uint16_t port() const;
  // Call it when the tokens have changed. A subscription ends by itself, before it sends more.
  void EndRevokedStreams();
  // What the health service answers.
  void SetServing(bool serving);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace radartrack::server
