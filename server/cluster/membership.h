#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <thread>

#include "radartrack/server/logging/faults.h"
#include "radartrack/server/storage/kafka/kafka.h"

namespace radartrack::server {

enum class Assignment : std::uint8_t { kUndecided, kMine, kOthers };

// A server's place in the consumer group, which only shares out the log's partitions: nothing is
// read through it. Its end leaves the group at once. Thread-safe.
class Membership {
 public:
  // `on_change` is called on another thread.
  Membership(cluster::Location location, cluster::Settings settings, const std::string& address,
             Faults& faults, std::function<void()> on_change);

  Assignment Of(int partition) const;

 private:
  static void Rebalance(rd_kafka_t* client, rd_kafka_resp_err_t event,
                        rd_kafka_topic_partition_list_t* partitions, void* self);
  void Join();
  void Poll();
  void Leave();

  const cluster::Location location_;
  cluster::Settings settings_;
  Faults& faults_;
  const std::function<void()> on_change_;
  bool may_lengthen_session_ = false;
  bool session_refused_ = false;
  bool denied_ = false;
  mutable std::mutex mutex_;
  std::optional<std::set<int>> assigned_;
  cluster::Client member_;
  std::jthread thread_;
};

}  // namespace radartrack::server
