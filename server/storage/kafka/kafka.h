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

// How long an answer is waited for: `socket.timeout.ms`, but at least five seconds.
int TimeoutMs(rd_kafka_t* client);

// A failure that may pass by itself.
class Outage : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A refusal that lasts until somebody changes a right, a password or a policy.
class Denied : public Outage {
 public:
  using Outage::Outage;
};

// Throws Outage or Denied. `words` are the broker's own, if it gave any.
void Check(rd_kafka_resp_err_t error, const std::string& action, const char* words = nullptr);

template <auto Destroy>
struct Destroyer {
  void operator()(auto* handle) const { Destroy(handle); }
};
template <typename Handle, auto Destroy>
using Owned = std::unique_ptr<Handle, Destroyer<Destroy>>;

// It waits only a moment, since librdkafka can hang there for good once a topic has been deleted.
void DestroyClient(rd_kafka_t* client);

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
