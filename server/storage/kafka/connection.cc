#include "radartrack/server/storage/kafka/connection.h"

#include <fmt/core.h>

#include <chrono>
#include <future>
#include <utility>

namespace radartrack::cluster {
namespace {

constexpr std::chrono::milliseconds kWaitStep{100};
constexpr std::size_t kLeastPartBytes = 4000;

using Delivery = std::promise<std::pair<rd_kafka_resp_err_t, std::int64_t>>;

void Deliver(rd_kafka_t* /*client*/, const rd_kafka_message_t* message, void* /*opaque*/) {
  const std::unique_ptr<Delivery> delivery(static_cast<Delivery*>(message->_private));
  if (delivery) return delivery->set_value({message->err, message->offset});
  if (message->err == RD_KAFKA_RESP_ERR_TOPIC_AUTHORIZATION_FAILED)
    Warn("reports", fmt::format("Kafka: cannot write to {}: {}", rd_kafka_topic_name(message->rkt),
                                rd_kafka_err2str(message->err)));
}

Client OpenProducer(const Settings& settings) {
  Config config = MakeConfig(settings);
  rd_kafka_conf_set_dr_msg_cb(config.get(), Deliver);
  return Open(RD_KAFKA_PRODUCER, std::move(config));
}

// A fetch that waits at one partition's end holds up the first fetch of any other.
Client OpenLogConsumer(Settings settings) {
  settings["fetch.wait.max.ms"] = "5";
  return Open(RD_KAFKA_CONSUMER, MakeConfig(settings));
}

bool Produce(rd_kafka_topic_t* topic, int partition, std::string_view key, std::string_view value,
             Delivery* delivery) {
  return rd_kafka_produce(topic, partition, RD_KAFKA_MSG_F_COPY, const_cast<char*>(value.data()),
                          value.size(), key.data(), key.size(), delivery) == 0;
}

}  // namespace

Connection::Connection(Location location, const Settings& settings,
                       std::optional<int> create_partitions)
    : location_(std::move(location)), producer_(OpenProducer(settings)) {
  const LogTopic log = RequireTopics(producer_.get(), location_, create_partitions);
  if (!log.unfit.empty()) throw std::runtime_error(log.unfit);
  if (log.few_replicas) {
    Warn("replicas", fmt::format("Kafka's topic {} has a replication factor below 3, so a broker's "
                                 "failure can lose acknowledged plots",
                                 location_.log_topic()));
  }
  Heed(log);
  readers_ = std::vector<std::mutex>(log.partitions);
  consumer_ = OpenLogConsumer(settings);
  log_out_.reset(rd_kafka_topic_new(producer_.get(), location_.log_topic().c_str(), nullptr));
  log_in_.reset(rd_kafka_topic_new(consumer_.get(), location_.log_topic().c_str(), nullptr));
  if (create_partitions) {
    servers_out_.reset(
        rd_kafka_topic_new(producer_.get(), location_.servers_topic().c_str(), nullptr));
  }
  if (!log_out_ || !log_in_ || (create_partitions && !servers_out_)) {
    Check(rd_kafka_last_error(), "open " + location_.log_topic());
  }
  // Otherwise a new topic's leaders are learned only at the next refresh.
  for (const auto& [client, topic] :
       {std::pair(producer_.get(), log_out_.get()), std::pair(consumer_.get(), log_in_.get())}) {
    const rd_kafka_metadata_t* answer = nullptr;
    Check(rd_kafka_metadata(client, 0, topic, &answer, TimeoutMs(client)),
          "find the log's brokers");
    rd_kafka_metadata_destroy(answer);
  }
  poller_ = std::jthread([this](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      rd_kafka_poll(producer_.get(), kWaitStep.count());
      rd_kafka_poll(consumer_.get(), 0);
    }
  });
}

Connection::~Connection() {
  poller_ = {};
  rd_kafka_purge(producer_.get(), RD_KAFKA_PURGE_F_QUEUE | RD_KAFKA_PURGE_F_INFLIGHT |
                                      RD_KAFKA_PURGE_F_NON_BLOCKING);
  // The reports of the purged messages, which free their deliveries, take a moment to come.
  rd_kafka_flush(producer_.get(), 300);
}

LogTopic Connection::Review() {
  LogTopic log = RequireTopics(producer_.get(), location_, partitions());
  Heed(log);
  return log;
}

// The key and the batch around a value take a few hundred bytes.
void Connection::Heed(const LogTopic& log) {
  if (log.max_message_bytes && *log.max_message_bytes < part_bytes_ + 1000)
    part_bytes_ = std::max(kLeastPartBytes, *log.max_message_bytes / 8 * 7);
}

std::string Connection::Name(int partition) const {
  return fmt::format("partition {} of {}", partition, location_.log_topic());
}

std::int64_t Connection::Write(int partition, std::string_view key, std::string_view value) {
  const auto fail = [&](rd_kafka_resp_err_t error) {
    if (error == RD_KAFKA_RESP_ERR_MSG_SIZE_TOO_LARGE)
      part_bytes_ = std::max(kLeastPartBytes, value.size() / 2);
    Check(error, "write to " + Name(partition));
  };
  auto delivery = std::make_unique<Delivery>();
  auto delivered = delivery->get_future();
  Delivery* const given = delivery.release();
  if (abandoned_ || !Produce(log_out_.get(), partition, key, value, given)) {
    delivery.reset(given);
    fail(abandoned_ ? RD_KAFKA_RESP_ERR__DESTROY : rd_kafka_last_error());
  }
  while (delivered.wait_for(kWaitStep) != std::future_status::ready) {
    if (abandoned_) fail(RD_KAFKA_RESP_ERR__TIMED_OUT);
  }
  const auto [error, offset] = delivered.get();
  if (error != RD_KAFKA_RESP_ERR_NO_ERROR) fail(error);
  return offset;
}

void Connection::Read(int partition, Span span,
                      const std::function<void(const rd_kafka_message_t&)>& take) {
  if (span.first >= span.end) return;
  const std::string action = "read " + Name(partition);
  const std::scoped_lock lock(readers_.at(partition));
  if (rd_kafka_consume_start(log_in_.get(), partition, span.first) != 0) {
    Check(rd_kafka_last_error(), action);
  }
  const auto stop = [partition](rd_kafka_topic_t* topic) {
    rd_kafka_consume_stop(topic, partition);
  };
  const std::unique_ptr<rd_kafka_topic_t, decltype(stop)> reading(log_in_.get(), stop);
  const std::chrono::milliseconds longest_fetch(TimeoutMs(consumer_.get()));
  auto deadline = std::chrono::steady_clock::now() + longest_fetch;
  while (span.first < span.end) {
    const Message message(rd_kafka_consume(log_in_.get(), partition, kWaitStep.count()));
    if (abandoned_ || (!message && std::chrono::steady_clock::now() > deadline)) {
      Check(RD_KAFKA_RESP_ERR__TIMED_OUT, action);
    }
    if (!message) continue;
    Check(message->err, action);
    span.first = message->offset + 1;
    if (message->offset < span.end) take(*message);
    deadline = std::chrono::steady_clock::now() + longest_fetch;
  }
}

Span Connection::Bounds(int partition) {
  const std::string topic = location_.log_topic();
  return {FindOffset(producer_.get(), topic, partition, RD_KAFKA_OFFSET_BEGINNING),
          FindOffset(producer_.get(), topic, partition, RD_KAFKA_OFFSET_END)};
}

void Connection::TrimTo(int partition, std::int64_t offset) {
  DeleteBefore(producer_.get(), location_.log_topic(), partition, offset);
}

void Connection::Announce(const recording::v1::ServerReport& report) {
  Produce(servers_out_.get(), 0, {}, report.SerializeAsString(), nullptr);
}

void Connection::Flush() {
  if (!abandoned_) rd_kafka_flush(producer_.get(), 500);
}

}  // namespace radartrack::cluster
