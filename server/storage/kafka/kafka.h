#pragma once

#include <librdkafka/rdkafka.h>

#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

#include "radartrack/server/storage/kafka/location.h"

// librdkafka's handles, with owners, and its settings.
namespace radartrack::cluster {

inline constexpr int kTimeoutMs = 5'000;

// A failure that may pass by itself.
class Outage : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Throws Outage.
void Check(rd_kafka_resp_err_t error, const std::string& action);

template <auto Destroy>
struct Destroyer {
  void operator()(auto* handle) const { Destroy(handle); }
};
template <typename Handle, auto Destroy>
using Owned = std::unique_ptr<Handle, Destroyer<Destroy>>;

// Closing a consumer would wait for as long as Kafka is away.
inline void DestroyClient(rd_kafka_t* client) {
  rd_kafka_destroy_flags(client, RD_KAFKA_DESTROY_F_NO_CONSUMER_CLOSE);
}

using Client = Owned<rd_kafka_t, DestroyClient>;
using Config = Owned<rd_kafka_conf_t, rd_kafka_conf_destroy>;
using Message = Owned<rd_kafka_message_t, rd_kafka_message_destroy>;
using Partitions = Owned<rd_kafka_topic_partition_list_t, rd_kafka_topic_partition_list_destroy>;
using Queue = Owned<rd_kafka_queue_t, rd_kafka_queue_destroy>;
using Topic = Owned<rd_kafka_topic_t, rd_kafka_topic_destroy>;
using Settings = std::map<std::string, std::string>;

// Says where the process's warnings about Kafka go. They come on any thread, and those with the
// same `topic` are alike.
void OnWarning(void (*warn)(std::string_view topic, std::string_view message));
void Warn(std::string_view topic, std::string_view message);

// Our defaults, then the user's file, then what the promises rest on. These throw
// std::runtime_error, whose message never holds a secret.
Settings ReadSettings(const Location& location);
Config MakeConfig(const Settings& settings);
Client Open(rd_kafka_type_t type, Config config);

std::string_view KeyOf(const rd_kafka_message_t& message);
std::string_view ValueOf(const rd_kafka_message_t& message);

}  // namespace radartrack::cluster
