#pragma once

#include <string>

#include "radartrack/server/storage/kafka/location.h"

namespace radartrack::server {

struct ClusterOptions {
  cluster::Location location;                    // With no brokers, the server stands alone.
  int partitions = cluster::kDefaultPartitions;  // If it has to create the log.
  std::string advertise;                         // If empty, the address that it listens on.
};

}  // namespace radartrack::server
