#include "radartrack/server/storage/kafka/log_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "radartrack/server/storage/recording/format.h"

namespace radartrack::cluster {
namespace {

LogEntry DecodeEntry(const std::string& bytes) {
  auto entry = recording::Decode<LogEntry>(bytes);
  for (const LogEntry::Record& record : entry.records()) {
    if (record.kind() > static_cast<std::uint32_t>(recording::RecordKind::kLast)) {
      throw Incompatible("the cluster's log has a kind of record that only a later release knows");
    }
  }
  return entry;
}

}  // namespace

std::optional<LogKey> ReadKey(const Connection& connection, const rd_kafka_message_t& message) {
  LogKey key;
  if (!key.ParseFromArray(message.key, static_cast<int>(message.key_len)) || key.format() == 0) {
    return std::nullopt;
  }
  if (key.format() > kLogFormat) {
    throw Incompatible(fmt::format(
        "{} has format version {}, but this release reads up to version {}: use a newer radartrack",
        connection.Name(message.partition), key.format(), kLogFormat));
  }
  return key;
}

std::optional<LogKey> LastKey(Connection& connection, int partition, Span span,
                              const std::optional<LogKey>& but) {
  std::optional<LogKey> last;
  for (std::int64_t count = 1; !last && span.first < span.end; count *= 2) {
    const std::int64_t first = std::max(span.first, span.end - count);
    connection.Read(partition, {first, span.end}, [&](const rd_kafka_message_t& message) {
      auto key = ReadKey(connection, message);
      if (key && !key->claim() &&
          !(but && key->term() == but->term() && key->index() == but->index()))
        last = std::move(key);
    });
    span.end = first;
  }
  return last;
}

LogEnd ReadEntries(Connection& connection, int partition, Span span, const EntryVisitor& visit) {
  LogEnd end;
  std::int64_t term = -1;
  std::uint64_t index = 0;
  Place place;
  std::string bytes;
  std::uint32_t parts = 0;
  connection.Read(partition, span, [&](const rd_kafka_message_t& message) {
    const std::optional<LogKey> key = ReadKey(connection, message);
    if (!key) return;
    if (key->claim() || (term < 0 && key->term() < message.offset)) {
      term = key->claim() ? message.offset : key->term();
      index = key->index();
    }
    if (key->claim() || key->term() < term || key->index() < index) return;
    // Its writer learned from its offset that those before it were lost, and never acknowledged it.
    end.broken = key->term() > term || key->index() > index;
    if (end.broken) return;
    ++index;
    end.last = key;
    if (key->part() == 0) {
      place = {message.offset, key->position(), key->unix_time_s()};
      bytes.clear();
      parts = 0;
    }
    bytes += ValueOf(message);
    if (++parts != key->parts()) return;
    place.end = message.offset + 1;
    LogEntry entry = DecodeEntry(bytes);
    std::string().swap(bytes);
    if (!entry.scene().empty()) visit(place, entry);
  });
  return end;
}

void CheckPartitions(Connection& connection) {
  const std::optional<LogKey> key = LastKey(connection, 0, connection.Bounds(0));
  if (!key || std::cmp_equal(key->partitions(), connection.partitions())) return;
  throw Incompatible(fmt::format(
      "{} was written when the topic had {} partitions. It now has {}, which would misplace "
      "scenes: export the cluster, and import it under a new name",
      connection.Name(0), key->partitions(), connection.partitions()));
}

bool BeginsWithCheckpoint(const LogEntry& entry) {
  return !entry.records().empty() &&
         entry.records(0).kind() == static_cast<std::uint32_t>(recording::RecordKind::kCheckpoint);
}

}  // namespace radartrack::cluster
