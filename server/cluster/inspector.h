#pragma once

#include <memory>
#include <thread>

#include "radartrack/server/logging/faults.h"
#include "radartrack/server/peers/peers.h"
#include "radartrack/server/storage/kafka/connection.h"

namespace radartrack::server {

// Looks every few seconds for the faults that no ordinary work would show: a topic that is gone or
// has been made unfit, a right that is missing, and an address that does not lead to this server.
class Inspector {
 public:
  // The references must outlive it.
  Inspector(std::shared_ptr<cluster::Connection> connection, Peers& peers, Faults& faults);

 private:
  void InspectTopics();
  void InspectAddress();

  const std::shared_ptr<cluster::Connection> connection_;
  Peers& peers_;
  Faults& faults_;
  std::jthread thread_;
};

}  // namespace radartrack::server
