#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "radartrack/server/storage/kafka/kafka.h"

// These throw Outage.
namespace radartrack::cluster {

// Gives the number of the log's partitions. With `partitions`, it first creates the topics that are
// missing, and checks their settings. Throws std::runtime_error if they are unfit, or absent.
int RequireTopics(rd_kafka_t* client, const Location& location, std::optional<int> partitions);
// `which` is RD_KAFKA_OFFSET_BEGINNING or RD_KAFKA_OFFSET_END.
std::int64_t FindOffset(rd_kafka_t* client, const std::string& topic, int partition,
                        std::int64_t which);
void DeleteBefore(rd_kafka_t* client, const std::string& topic, int partition, std::int64_t offset);

}  // namespace radartrack::cluster
