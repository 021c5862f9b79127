#include "radartrack/core/formats/asterix/decoder.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "radartrack/core/formats/asterix/block.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::asterix {
namespace {

std::string PlaceOf(const Datagram& datagram, std::size_t offset) {
  if (datagram.unit == nullptr)
    return fmt::format("offset {}", datagram.offset.value_or(0) + offset);
  if (!datagram.offset) return fmt::format("{} {}", datagram.unit, datagram.number);
  return fmt::format("offset {} ({} {})", *datagram.offset, datagram.unit, datagram.number);
}

std::string DescribeCutBlock(Bytes rest) {
  if (rest.size() < kBlockHeaderBytes) return "a block ends inside its header";
  return fmt::format("a block of category {} claims {}, and there are {}", rest[0],
                     Counted(BigEndian(&rest[1], 2), "bytes"), rest.size());
}

}  // namespace

Decoder::Decoder(std::optional<std::chrono::sys_days> date, ReadReport& report)
    : report_(report), timeline_(date, report) {}

void Decoder::Decode(const Datagram& datagram) {
  std::optional<bool> lengths_hold;  // From the first damage to the end.
  for (Bytes rest = datagram.bytes; !rest.empty();) {
    const std::size_t offset = datagram.bytes.size() - rest.size();
    const Bytes block = FirstBlock(rest);
    const std::optional<std::string> damage =
        block.empty() ? std::optional<std::string>("") : DecodeBlock(block, datagram.arrival);
    if (!damage) {
      rest = After(rest, block.size());
    } else if (offset > kBlockHeaderBytes && IsTrailer(rest)) {
      ++report_.Skipped("trailers after a datagram's last block");
      return;
    } else {
      report_.Lose(kDamagedBlocks, fmt::format("{}: {}", PlaceOf(datagram, offset),
                                               block.empty() ? DescribeCutBlock(rest) : *damage));
      if (!lengths_hold) lengths_hold = IsWholeBlocks(rest);
      rest = After(rest, DistanceToNextBlock(rest, *lengths_hold));
    }
  }
}

std::optional<std::string> Decoder::DecodeBlock(Bytes block,
                                                const std::optional<Arrival>& arrival) {
  const Profile* const profile = FindProfile(block[0]);
  if (profile == nullptr) {
    Count(block[0], 1);
    return std::nullopt;
  }

  RecordCursor cursor(*profile, block);
  std::optional<std::uint16_t> source = only_source_;
  std::size_t records = 0;
  std::size_t undetected = 0;
  std::size_t unplaced = 0;
  for (Record record; cursor.Next(record); ++records) {
    if (const auto* named = record[Field::kSource]) source = BigEndian(named, 2);
    if (!source) return fmt::format("a CAT{:03} block does not say which radar sent it", block[0]);
    Message& message = timeline_.Append();
    message.source = *source;
    message.arrival = arrival;
    Interpret(record, message);
    undetected += message.kind == Message::Kind::kNoDetection;
    unplaced += message.kind == Message::Kind::kNoPosition;
  }
  if (cursor.damaged()) {
    timeline_.Retract(records);
    return fmt::format("a CAT{:03} block {}", block[0], cursor.DescribeDamage());
  }

  if (const auto named = FirstSource(block); named && !known_sources_[*named]) {
    known_sources_[*named] = true;
    only_source_ = std::exchange(any_source_, true) ? std::nullopt : named;
  }
  Count(block[0], records);
  if (undetected > 0) report_.Skipped("reports of no detection") += undetected;
  if (unplaced > 0) report_.Skipped("reports without a measured position") += unplaced;
  return std::nullopt;
}

void Decoder::Count(std::uint8_t category, std::uint64_t count) {
  std::uint64_t*& counter = counters_[category];
  if (counter == nullptr) {
    counter = FindProfile(category) != nullptr
                  ? &report_.Read(fmt::format("CAT{:03} records", category))
                  : &report_.Skipped(fmt::format("blocks of category {}", category));
  }
  *counter += count;
}

bool Decoder::FromKnownSource(Bytes bytes) const {
  const std::optional<std::uint16_t> source = FirstSource(bytes);
  return source && known_sources_[*source] && FindProfile(bytes[0]) != nullptr;
}

// Gateways append a checksum or a time stamp, or pad the datagram to a fixed size.
bool Decoder::IsTrailer(Bytes rest) const {
  constexpr std::size_t kMaxTrailerBytes = 32;
  const bool padding = std::ranges::adjacent_find(rest, std::not_equal_to()) == rest.end();
  return padding || (rest.size() <= kMaxTrailerBytes && !FromKnownSource(rest) &&
                     DistanceToNextBlock(rest, false) == rest.size());
}

std::size_t Decoder::DistanceToNextBlock(Bytes rest, bool lengths_hold) const {
  const std::size_t claimed = FirstBlock(rest).size();
  for (std::size_t distance = 1; distance < rest.size(); ++distance) {
    const Bytes next = rest.subspan(distance);
    const bool expected = distance == claimed;
    if (expected && lengths_hold) return distance;
    if ((expected || FromKnownSource(next)) && StartsWithSoundBlock(next)) return distance;
  }
  return rest.size();
}

}  // namespace radartrack::asterix
