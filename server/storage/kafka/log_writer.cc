#include "radartrack/server/storage/kafka/log_writer.h"

#include <algorithm>
#include <ctime>
#include <utility>

#include "radartrack/server/storage/recording/database.h"

namespace radartrack::cluster {
namespace {

constexpr std::size_t kMessageOverheadBytes = 100;

}  // namespace

LogWriter::LogWriter(std::shared_ptr<Connection> connection, int partition)
    : connection_(std::move(connection)), partition_(partition) {
  LogKey claim = NewKey();
  claim.set_claim(true);
  term_ = connection_->Write(partition_, claim.SerializeAsString(), "");
  end_ = term_ + 1;
}

std::int64_t LogWriter::CatchUp(const EntryVisitor& visit) {
  const std::int64_t first = connection_->Bounds(partition_).first;
  // A message that does not count may name an older start than need be. Only one that has outlived
  // those before it, when Kafka lost the log's end, names a later one. So the one before is asked
  // too.
  const std::optional<LogKey> hint = LastKey(*connection_, partition_, {first, term_});
  const std::optional<LogKey> earlier =
      hint ? LastKey(*connection_, partition_, {first, term_}, hint) : hint;
  const std::int64_t start =
      hint ? std::max(first,
                      std::min(hint->recovery_start(), earlier ? earlier->recovery_start() : first))
           : term_;
  const auto [last, broken] = ReadEntries(*connection_, partition_, {start, term_}, visit);
  follows_loss_ = broken;
  if (last ? last->recovery_start() < first : first > 0 && !hint) {
    throw recording::StorageError(connection_->Name(partition_) +
                                  " has lost its beginning, which its scenes need");
  }
  if (last) position_ = last->position() + kMessageOverheadBytes;
  return start;
}

// One message is in flight at a time, so none can be stored after one that was refused.
Place LogWriter::Append(const LogEntry& entry, std::int64_t recovery_start) {
  const std::string bytes = entry.SerializeAsString();
  const std::size_t part_bytes = connection_->part_bytes();
  Place place{.position = position_, .unix_time_s = std::time(nullptr)};
  LogKey key = NewKey();
  key.set_term(term_);
  key.set_parts(std::max<std::size_t>(1, (bytes.size() + part_bytes - 1) / part_bytes));
  key.set_recovery_start(recovery_start);
  key.set_unix_time_s(place.unix_time_s);
  for (std::uint32_t part = 0; part < key.parts(); ++part) {
    const std::string_view value = std::string_view(bytes).substr(part * part_bytes, part_bytes);
    key.set_part(part);
    key.set_index(index_++);
    key.set_position(position_);
    const std::int64_t offset = connection_->Write(partition_, key.SerializeAsString(), value);
    if (offset < end_) throw Outage("Kafka has lost the end of " + connection_->Name(partition_));
    RequireNoClaim({end_, offset});
    if (part == 0) place.offset = offset;
    place.end = end_ = offset + 1;
    position_ += value.size() + kMessageOverheadBytes;
  }
  return place;
}

LogKey LogWriter::NewKey() const {
  LogKey key;
  key.set_format(kLogFormat);
  key.set_partitions(connection_->partitions());
  return key;
}

// What lands between a writer's messages is otherwise a copy of one, or a former owner's last try.
void LogWriter::RequireNoClaim(Span span) {
  connection_->Read(partition_, span, [this](const rd_kafka_message_t& message) {
    if (const auto key = ReadKey(*connection_, message); key && key->claim()) {
      throw Fenced("another server has claimed " + connection_->Name(partition_));
    }
  });
}

}  // namespace radartrack::cluster
