#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "radartrack/server/storage/kafka/kafka.h"

// These throw Outage.
namespace radartrack::cluster {

struct LogTopic {
  int partitions = 0;
  bool few_replicas = false;
  std::optional<std::size_t> max_message_bytes;
  std::string unfit;       // The setting by which it could lose plots, if it has one.
  std::string unverified;  // Why its settings could not be read, if they could not.
};

// With `partitions`, it creates the topics that are missing, and reads the log's settings. Without,
// it throws std::runtime_error if there is no log.
LogTopic RequireTopics(rd_kafka_t* client, const Location& location, std::optional<int> partitions);
// `which` is RD_KAFKA_OFFSET_BEGINNING or RD_KAFKA_OFFSET_END.
std::int64_t FindOffset(rd_kafka_t* client, const std::string& topic, int partition,
                        std::int64_t which);
void DeleteBefore(rd_kafka_t* client, const std::string& topic, int partition, std::int64_t offset);

}  // namespace radartrack::cluster
