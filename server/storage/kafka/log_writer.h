#pragma once

#include <atomic>
#include <cstdint>
#include <memory>

#include "radartrack/server/storage/kafka/log_reader.h"

namespace radartrack::cluster {

// Another writer has claimed the partition.
class Fenced : public Outage {
 public:
  using Outage::Outage;
};

// One term of writing to a partition of the log. For one thread at a time. It throws as the
// log's readers do.
class LogWriter {
 public:
  // Claims the partition, after which nothing that an earlier writer sends counts.
  LogWriter(std::shared_ptr<Connection> connection, int partition);

  std::int64_t term() const { return term_; }
  // The offset after its last message, and the bytes that the partition has been given. Any thread
  // may ask.
  std::int64_t end() const { return end_; }
  std::uint64_t position() const { return position_; }

  // Gives the entries before the claim that recovery may need, and then the offset from which it
  // read them. Call it once, first.
  std::int64_t CatchUp(const EntryVisitor& visit);
  // Whether CatchUp found that Kafka had lost the end of the last writer's messages.
  bool follows_loss() const { return follows_loss_; }
  // `recovery_start` must hold even if this entry does not come to count. After a failure the entry
  // may or may not count, and this object must write no more.
  Place Append(const LogEntry& entry, std::int64_t recovery_start);

 private:
  LogKey NewKey() const;
  void RequireNoClaim(Span span);

  const std::shared_ptr<Connection> connection_;
  const int partition_;
  std::int64_t term_ = 0;
  std::atomic<std::int64_t> end_ = 0;
  std::uint64_t index_ = 0;
  bool follows_loss_ = false;
  std::atomic<std::uint64_t> position_ = 0;
};

}  // namespace radartrack::cluster
