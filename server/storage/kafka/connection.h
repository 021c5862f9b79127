#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "radartrack/recording/v1/cluster.pb.h"
#include "radartrack/server/storage/kafka/topics.h"

namespace radartrack::cluster {

// The offsets from `first` up to, but without, `end`.
struct Span {
  std::int64_t first = 0;
  std::int64_t end = 0;
};

// One process's way to a cluster's topics. Thread-safe. Everything throws Outage.
class Connection {
 public:
  // `create_partitions` is as for RequireTopics. Throws std::runtime_error if the log is unfit.
  Connection(Location location, const Settings& settings, std::optional<int> create_partitions);
  ~Connection();

  int partitions() const { return static_cast<int>(readers_.size()); }
  // What messages call a partition of the log.
  std::string Name(int partition) const;

  // Makes a deleted topic again, and gives the log's settings as they are now.
  LogTopic Review();
  // The most that a message's value may hold.
  std::size_t part_bytes() const { return part_bytes_; }

  // Gives the message's offset. After a failure it may or may not be stored, even later.
  std::int64_t Write(int partition, std::string_view key, std::string_view value);
  void Read(int partition, Span span, const std::function<void(const rd_kafka_message_t&)>& take);
  Span Bounds(int partition);
  void TrimTo(int partition, std::int64_t offset);

  // Sends a report without waiting, as the next will make up for its loss.
  void Announce(const recording::v1::ServerReport& report);
  // Waits a moment for the reports that are on their way.
  void Flush();
  // Makes all waiting for a write or a read fail, from here on.
  void Abandon() { abandoned_ = true; }

 private:
  void Heed(const LogTopic& log);

  const Location location_;
  std::atomic<std::size_t> part_bytes_ = 900'000;  // A broker takes about 1 MB by default.
  Client producer_;
  Client consumer_;
  Topic log_out_;
  Topic log_in_;
  Topic servers_out_;
  std::vector<std::mutex> readers_;  // A consumer reads a partition at one place at a time.
  std::atomic<bool> abandoned_ = false;
  std::jthread poller_;
};

}  // namespace radartrack::cluster
