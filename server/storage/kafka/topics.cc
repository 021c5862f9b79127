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
  Event answer(rd_kafka_queue_poll(queue.get(), TimeoutMs(client)));
  Check(answer ? rd_kafka_event_error(answer.get()) : RD_KAFKA_RESP_ERR__TIMED_OUT, action,
        answer ? rd_kafka_event_error_string(answer.get()) : nullptr);
  return answer;
}

// It asks about all topics, since asking about one makes some brokers create it.
TopicShape ShapeOf(rd_kafka_t* client, const std::string& topic) {
  const rd_kafka_metadata_t* answer = nullptr;
  Check(rd_kafka_metadata(client, 1, nullptr, &answer, TimeoutMs(client)), "list its topics");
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

Settings SettingsOf(rd_kafka_t* client, const std::string& topic) {
  const Owned<rd_kafka_ConfigResource_t, rd_kafka_ConfigResource_destroy> request(
      rd_kafka_ConfigResource_new(RD_KAFKA_RESOURCE_TOPIC, topic.c_str()));
  const Event answer = Ask(client, rd_kafka_DescribeConfigs, request.get(), "describe " + topic);
  std::size_t count = 0;
  const auto* found = *rd_kafka_DescribeConfigs_result_resources(answer.get(), &count);
  Check(rd_kafka_ConfigResource_error(found), "read the settings of " + topic,
        rd_kafka_ConfigResource_error_string(found));
  const auto** entries = rd_kafka_ConfigResource_configs(found, &count);
  Settings settings;
  for (const rd_kafka_ConfigEntry_t* entry : std::span(entries, count)) {
    const char* value = rd_kafka_ConfigEntry_value(entry);
    if (value != nullptr) settings[rd_kafka_ConfigEntry_name(entry)] = value;
  }
  return settings;
}

void Create(rd_kafka_t* client, const std::string& topic, int partitions, int replicas,
            const Settings& settings) {
  const Owned<rd_kafka_NewTopic_t, rd_kafka_NewTopic_destroy> request(
      rd_kafka_NewTopic_new(topic.c_str(), partitions, replicas, nullptr, 0));
  for (const auto& [key, value] : settings) {
    rd_kafka_NewTopic_set_config(request.get(), key.c_str(), value.c_str());
  }
  const std::string action = "describe or create the topic " + topic;
  const Event answer = Ask(client, rd_kafka_CreateTopics, request.get(), action);
  std::size_t count = 0;
  const auto* result = *rd_kafka_CreateTopics_result_topics(answer.get(), &count);
  const auto error = rd_kafka_topic_result_error(result);
  if (error == RD_KAFKA_RESP_ERR_TOPIC_ALREADY_EXISTS) return;
  Check(error, action, rd_kafka_topic_result_error_string(result));
  Warn("created " + topic, fmt::format("Kafka had no topic {}, so it was created", topic));
}

// A managed Kafka may forbid some settings, so it can do without those that are only `preferred`.
TopicShape CreateIfMissing(rd_kafka_t* client, const std::string& topic, int partitions,
                           const Settings& needed, Settings preferred) {
  TopicShape shape = ShapeOf(client, topic);
  if (shape.partitions > 0) return shape;
  const int replicas = std::clamp(shape.brokers, 1, kSafeReplicas);
  preferred["min.insync.replicas"] = replicas == kSafeReplicas ? "2" : "1";
  preferred.insert(needed.begin(), needed.end());
  try {
    Create(client, topic, partitions, replicas, preferred);
  } catch (const Denied& denied) {
    Create(client, topic, partitions, replicas, needed);
    Warn("settings " + topic,
         fmt::format("{}, so it has only the settings that it needs", denied.what()));
  }
  // The brokers learn of it a moment after their controller.
  for (int tries = 0; tries < 40; ++tries) {
    if (shape = ShapeOf(client, topic); shape.partitions > 0) return shape;
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  SettingsOf(client, topic);  // A topic that may not be described is hidden, and only this says so.
  throw Outage("Kafka does not show the topic " + topic);
}

LogTopic JudgeLog(const std::string& topic, const TopicShape& shape, Settings found,
                  Settings needed) {
  LogTopic log{.partitions = shape.partitions, .few_replicas = shape.replicas < kSafeReplicas};
  if (found.contains("max.message.bytes"))
    log.max_message_bytes = std::stoul(found["max.message.bytes"]);
  needed["unclean.leader.election.enable"] = "false";
  if (!log.few_replicas && found["min.insync.replicas"] == "1") needed["min.insync.replicas"] = "2";
  for (const auto& [key, value] : needed) {
    if (!found.contains(key) || found[key] == value) continue;
    log.unfit = fmt::format("Kafka's topic {} has {}={}, which can lose plots: it needs {}", topic,
                            key, found[key], value);
    break;
  }
  return log;
}

}  // namespace

LogTopic RequireTopics(rd_kafka_t* client, const Location& location,
                       std::optional<int> partitions) {
  const std::string log = location.log_topic();
  if (!partitions) {
    if (const int found = ShapeOf(client, log).partitions; found > 0) return {found};
    throw std::runtime_error(fmt::format(
        "this Kafka has no cluster {:?}: its topic {} is missing, or may not be described",
        location.name, log));
  }
  // Only an owner knows what recovery still needs, so Kafka must remove nothing by itself.
  const Settings needed{
      {"cleanup.policy", "delete"}, {"retention.bytes", "-1"}, {"retention.ms", "-1"}};
  // A broker frees its disk by whole segments.
  const TopicShape shape = CreateIfMissing(client, log, *partitions, needed,
                                           {{"unclean.leader.election.enable", "false"},
                                            {"segment.bytes", "67108864"},
                                            {"max.message.bytes", "1048588"}});
  CreateIfMissing(
      client, location.servers_topic(), 1, {},
      {{"cleanup.policy", "delete"}, {"retention.ms", "600000"}, {"segment.ms", "600000"}});
  try {
    return JudgeLog(log, shape, SettingsOf(client, log), needed);
  } catch (const Denied& denied) {
    return {.partitions = shape.partitions, .unverified = denied.what()};
  }
}

// In librdkafka 2.0.2, rd_kafka_query_watermark_offsets outstays its time-out for as long as the
// broker that it asked is dead.
std::int64_t FindOffset(rd_kafka_t* client, const std::string& topic, int partition,
                        std::int64_t which) {
  const Partitions list(rd_kafka_topic_partition_list_new(1));
  rd_kafka_topic_partition_list_add(list.get(), topic.c_str(), partition)->offset = which;
  const std::string action = "find the ends of " + topic;
  Check(rd_kafka_offsets_for_times(client, list.get(), TimeoutMs(client)), action);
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
  const Event answer =
      Ask(client, rd_kafka_DeleteRecords, request.get(), "delete old records of " + topic);
  Check(rd_kafka_DeleteRecords_result_offsets(answer.get())->elems->err,
        "delete old records of " + topic);
}

}  // namespace radartrack::cluster
