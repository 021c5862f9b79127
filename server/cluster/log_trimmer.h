#pragma once

#include <cstdint>
#include <optional>

#include "radartrack/server/cluster/kafka_store.h"

namespace radartrack::server {

// Keeps a partition of the log within retention's size and age, for one term of its owner. It cuts
// only at a recovery start, so every scene that remains begins with a checkpoint.
class LogTrimmer {
 public:
  LogTrimmer(cluster::Connection& connection, int partition, KafkaStore& store)
      : connection_(connection), partition_(partition), store_(store) {}

  // Whether Trim may find something to remove. It asks Kafka nothing.
  bool Due() const;
  // Throws as the log's readers do.
  void Trim();

 private:
  // `slack` is the part of the limits by which it must exceed them.
  bool IsTooOld(const cluster::LogKey& key, double slack) const;

  cluster::Connection& connection_;
  const int partition_;
  KafkaStore& store_;
  std::int64_t first_ = 0;                 // The partition's first offset, when last seen.
  std::optional<cluster::LogKey> oldest_;  // Of the first message that was within the limits then.
};

}  // namespace radartrack::server
