#include "radartrack/server/storage/kafka/topics.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <span>
#include <thread>

namespace radartrack::cluster {
namespace {

constexpr int kSafeReplicas = 3;

using Event = Owned<rd_kafka_event_t, rd_kafka_event_destroy>;

struct TopicShape {
  int brokers = 0;
  int partitions = 0;  // 0 if there is no such topic.
  int replicas = 0;    // Of the partition with the fewest.
};

// `send` is one of librdkafka's administrative calls.
template <typename Request>
Event Ask(rd_kafka_t* client, auto send, Request* request, const std::string& action) {
  const Queue queue(rd_kafka_queue_new(client));
  send(client, &request, 1, nullptr, queue.get());
  Event answer(rd_kafka_queue_poll(queue.get(), kTimeoutMs));
  Check(answer ? rd_kafka_event_error(answer.get()) : RD_KAFKA_RESP_ERR__TIMED_OUT, action);
  return answer;
}

// It asks about all topics, since asking about one makes some brokers create it.
TopicShape ShapeOf(rd_kafka_t* client, const std::string& topic) {
  const rd_kafka_metadata_t* answer = nullptr;
  Check(rd_kafka_metadata(client, 1, nullptr, &answer, kTimeoutMs), "list its topics");
  const Owned<const rd_kafka_metadata_t, rd_kafka_metadata_destroy> all(answer);
  TopicShape shape{.brokers = all->broker_cnt};
  for (const auto& found : std::span(all->topics, all->topic_cnt)) {
    if (found.topic != topic || found.partition_cnt == 0) continue;
    shape.partitions = found.partition_cnt;
    shape.replicas = std::ranges::min(std::span(found.partitions, found.partition_cnt), {},
                                      &rd_kafka_metadata_partition_t::replica_cnt)
                         .replica_cnt;
  }
  return shape;
}

TopicShape CreateIfMissing(rd_kafka_t* client, const std::string& topic, int partitions,
                           Settings settings) {
  TopicShape shape = ShapeOf(client, topic);
  if (shape.partitions > 0) return shape;
  const int replicas = std::clamp(shape.brokers, 1, kSafeReplicas);
  settings["min.insync.replicas"] = replicas == kSafeReplicas ? "2" : "1";
  const Owned<rd_kafka_NewTopic_t, rd_kafka_NewTopic_destroy> request(
      rd_kafka_NewTopic_new(topic.c_str(), partitions, replicas, nullptr, 0));
  for (const auto& [key, value] : settings) {
    rd_kafka_NewTopic_set_config(request.get(), key.c_str(), value.c_str());
  }
  const Event answer = Ask(client, rd_kafka_CreateTopics, request.get(), "create " + topic);
  std::size_t count = 0;
  const auto error =
      rd_kafka_topic_result_error(*rd_kafka_CreateTopics_result_topics(answer.get(), &count));
  if (error != RD_KAFKA_RESP_ERR_TOPIC_ALREADY_EXISTS) Check(error, "create " + topic);
  // The brokers learn of it a moment after their controller.
  for (int tries = 0; tries < 40; ++tries) {
    if (shape = ShapeOf(client, topic); shape.partitions > 0) return shape;
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  throw Outage("Kafka does not show the new topic " + topic);
}

Settings SettingsOf(rd_kafka_t* client, const std::string& topic) {
  const Owned<rd_kafka_ConfigResource_t, rd_kafka_ConfigResource_destroy> request(
      rd_kafka_ConfigResource_new(RD_KAFKA_RESOURCE_TOPIC, topic.c_str()));
  const Event answer = Ask(client, rd_kafka_DescribeConfigs, request.get(), "describe " + topic);
  std::size_t count = 0;
  const auto* found = *rd_kafka_DescribeConfigs_result_resources(answer.get(), &count);
  Check(rd_kafka_ConfigResource_error(found), "describe " + topic);
  const auto** entries = rd_kafka_ConfigResource_configs(found, &count);
  Settings settings;
  for (const rd_kafka_ConfigEntry_t* entry : std::span(entries, count)) {
    const char* value = rd_kafka_ConfigEntry_value(entry);
    if (value != nullptr) settings[rd_kafka_ConfigEntry_name(entry)] = value;
  }
  return settings;
}

void CheckLog(const std::string& topic, const TopicShape& shape, Settings found,
              const Settings& needed) {
  const auto refuse = [&](const std::string& key, const std::string& value) {
    throw std::runtime_error(
        fmt::format("Kafka's topic {} has {}={}, which can lose plots: it needs {}", topic, key,
                    found[key], value));
  };
  for (const auto& [key, value] : needed) {
    if (found.contains(key) && found[key] != value) refuse(key, value);
  }
  if (shape.replicas < kSafeReplicas) {
    Warn("replicas", fmt::format("Kafka's topic {} has a replication factor of {}: below {}, a "
                                 "broker's failure can lose acknowledged plots",
                                 topic, shape.replicas, kSafeReplicas));
  } else if (found["min.insync.replicas"] == "1") {
    refuse("min.insync.replicas", "2");
  }
}

}  // namespace

int RequireTopics(rd_kafka_t* client, const Location& location, std::optional<int> partitions) {
  const std::string log = location.log_topic();
  if (!partitions) {
    if (const int found = ShapeOf(client, log).partitions; found > 0) return found;
    throw std::runtime_error(
        fmt::format("this Kafka has no cluster {:?}: its topic {} is missing", location.name, log));
  }
  // Only an owner knows what recovery still needs, so Kafka must remove nothing by itself.
  const Settings needed{{"cleanup.policy", "delete"},
                        {"retention.bytes", "-1"},
                        {"retention.ms", "-1"},
                        {"unclean.leader.election.enable", "false"}};
  Settings wanted = needed;
  wanted["segment.bytes"] = "67108864";  // A broker frees its disk by whole segments.
  wanted["max.message.bytes"] = "1048588";
  const TopicShape shape = CreateIfMissing(client, log, *partitions, wanted);
  CheckLog(log, shape, SettingsOf(client, log), needed);
  CreateIfMissing(
      client, location.servers_topic(), 1,
      {{"cleanup.policy", "delete"}, {"retention.ms", "600000"}, {"segment.ms", "600000"}});
  return shape.partitions;
}

// In librdkafka 2.0.2, rd_kafka_query_watermark_offsets outstays its time-out for as long as the
// broker that it asked is dead.
std::int64_t FindOffset(rd_kafka_t* client, const std::string& topic, int partition,
                        std::int64_t which) {
  const Partitions list(rd_kafka_topic_partition_list_new(1));
  rd_kafka_topic_partition_list_add(list.get(), topic.c_str(), partition)->offset = which;
  const std::string action = "find the ends of " + topic;
  Check(rd_kafka_offsets_for_times(client, list.get(), kTimeoutMs), action);
  Check(list->elems->err, action);
  if (list->elems->offset < 0) Check(RD_KAFKA_RESP_ERR_OFFSET_NOT_AVAILABLE, action);
  return list->elems->offset;
}

void DeleteBefore(rd_kafka_t* client, const std::string& topic, int partition,
                  std::int64_t offset) {
  const Partitions list(rd_kafka_topic_partition_list_new(1));
  rd_kafka_topic_partition_list_add(list.get(), topic.c_str(), partition)->offset = offset;
  const Owned<rd_kafka_DeleteRecords_t, rd_kafka_DeleteRecords_destroy> request(
      rd_kafka_DeleteRecords_new(list.get()));
  const Event answer = Ask(client, rd_kafka_DeleteRecords, request.get(), "trim " + topic);
  Check(rd_kafka_DeleteRecords_result_offsets(answer.get())->elems->err, "trim " + topic);
}

}  // namespace radartrack::cluster
