#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "radartrack/server/storage/kafka/location.h"

namespace radartrack::cluster {

struct PartitionSurvey {
  enum class State : std::uint8_t { kOrphan, kMoving, kReadOnly, kServing };

  std::string owner;  // Its address, or empty if no live server has claimed it.
  std::string version;
  State state = State::kOrphan;
  std::uint64_t lag_messages = 0;  // With no owner, all that the next one must apply.
  std::uint64_t queued_inputs = 0;
  std::vector<std::string> scenes;
};

struct ClusterSurvey {
  std::vector<PartitionSurvey> partitions;
  std::vector<std::string> faults;  // Each begins with its server's address.
};

// Listens to a cluster's servers for a moment. Throws std::runtime_error.
ClusterSurvey Survey(const Location& location);

}  // namespace radartrack::cluster
