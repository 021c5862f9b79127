#include "radartrack/server/storage/kafka/report_reader.h"

#include "radartrack/server/storage/kafka/topics.h"

namespace radartrack::cluster {

ReportReader::ReportReader(const Location& location, Settings settings) {
  settings["auto.offset.reset"] = "latest";
  consumer_ = Open(RD_KAFKA_CONSUMER, MakeConfig(settings));
  const std::string name = location.servers_topic();
  topic_.reset(rd_kafka_topic_new(consumer_.get(), name.c_str(), nullptr));
  const std::int64_t end = FindOffset(consumer_.get(), name, 0, RD_KAFKA_OFFSET_END);
  if (!topic_ || rd_kafka_consume_start(topic_.get(), 0, end) != 0) {
    Check(rd_kafka_last_error(), "read " + name);
  }
}

ReportReader::~ReportReader() { rd_kafka_consume_stop(topic_.get(), 0); }

std::optional<recording::v1::ServerReport> ReportReader::Next() {
  rd_kafka_poll(consumer_.get(), 0);
  const Message message(rd_kafka_consume(topic_.get(), 0, 100));
  if (!message) return std::nullopt;
  Check(message->err, "read the servers' reports", rd_kafka_message_errstr(message.get()));
  recording::v1::ServerReport report;
  if (!report.ParseFromArray(message->payload, static_cast<int>(message->len))) return std::nullopt;
  return report;
}

}  // namespace radartrack::cluster
