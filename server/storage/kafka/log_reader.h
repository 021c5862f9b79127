#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>

#include "radartrack/server/storage/kafka/connection.h"

// A cluster's log, which every later release must read.
//
// A consumer group does not fence writes, so the log does. A writer begins with a claim, whose
// offset is its term. A message counts only if it names the term of the last claim before it, and
// is the next of that term. An entry counts once all its parts do.
//
// These throw Outage, Incompatible, or recording::StorageError if the log is damaged.
namespace radartrack::cluster {

inline constexpr std::uint32_t kLogFormat = 1;

using recording::v1::LogEntry;
using recording::v1::LogKey;

// The log is sound, but this program must leave it alone.
class Incompatible : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Where an entry lies.
struct Place {
  std::int64_t offset = 0;
  std::uint64_t position = 0;  // In bytes.
  std::int64_t unix_time_s = 0;
  std::int64_t end = 0;  // The offset after its last message.
};

using EntryVisitor = std::function<void(const Place&, LogEntry&)>;

// Nothing for a message that some other program wrote.
std::optional<LogKey> ReadKey(const Connection& connection, const rd_kafka_message_t& message);
// Of the last message in `span` that is no claim and no copy of `but`, whether or not it counts.
std::optional<LogKey> LastKey(Connection& connection, int partition, Span span,
                              const std::optional<LogKey>& but = {});

struct LogEnd {
  std::optional<LogKey> last;  // Of the last message that counts.
  bool broken = false;         // A message after it shows that Kafka has lost some between them.
};

// Gives each entry that counts. `span` must begin at a claim or at such an entry, as a partition
// does.
LogEnd ReadEntries(Connection& connection, int partition, Span span, const EntryVisitor& visit);

// Throws if partitions were added to the log since it was written.
void CheckPartitions(Connection& connection);

bool BeginsWithCheckpoint(const LogEntry& entry);

}  // namespace radartrack::cluster
