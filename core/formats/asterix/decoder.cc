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

Decoder::Decoder(std::optional<std::chrono::sys_days> date, ReadReport& report,
                 DecoderOptions options)
    : report_(report), options_(std::move(options)), timeline_(date, report, options_.names) {}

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
  if (!Decodes(block[0])) {
    Count(block[0], 1);
    return std::nullopt;
  }
  const Profile* const profile = ChooseProfile(block);
  if (profile == nullptr) return "a CAT021 block fits no edition that its sensor could be sending";

  RecordCursor cursor(*profile, block);
  std::optional<std::uint16_t> source;
  if (profile->kind == SensorKind::kRadar) source = only_source_;
  std::size_t records = 0;
  std::size_t undetected = 0;
  std::size_t unplaced = 0;
  std::size_t misplaced = 0;
  std::size_t suspect = 0;
  for (Record record; cursor.Next(record); ++records) {
    if (const auto* named = record[Field::kSource]) source = BigEndian(named, 2);
    if (!source) return fmt::format("a CAT{:03} block does not say which radar sent it", block[0]);
    Message& message = timeline_.Append();
    message.source = *source;
    message.arrival = arrival;
    Interpret(record, message);
    undetected += message.kind == Message::Kind::kNoDetection;
    unplaced += message.kind == Message::Kind::kNoPosition;
    misplaced += message.kind == Message::Kind::kBadPosition;
    suspect += message.kind == Message::Kind::kSuspect;
  }
  if (cursor.damaged()) {
    timeline_.Retract(records);
    return fmt::format("a CAT{:03} block {}", block[0], cursor.DescribeDamage());
  }

  NoteSource(*profile, block);
  Count(block[0], records);
  if (undetected > 0) report_.Skipped("reports of no detection") += undetected;
  if (unplaced > 0) report_.Skipped("reports without a measured position") += unplaced;
  if (misplaced > 0) report_.Skipped("reports whose position failed a check") += misplaced;
  if (suspect > 0) report_.Skipped("reports marked as suspect or false") += suspect;
  return std::nullopt;
}

bool Decoder::Decodes(std::uint8_t category) const {
  return !options_.skipped_categories[category] && FindProfile(category) != nullptr;
}

const Profile* Decoder::ChooseProfile(Bytes block) {
  if (block[0] != kCat021.category) return FindProfile(block[0]);
  return options_.cat021_edition ? &ProfileOf(*options_.cat021_edition) : editions_.Choose(block);
}

void Decoder::NoteSource(const Profile& profile, Bytes block) {
  const std::optional<std::uint16_t> named = FirstSource(block);
  if (!named) return;
  known_sources_[*named] = true;
  if (profile.kind != SensorKind::kRadar) return;
  if (!std::exchange(any_radar_, true)) {
    only_source_ = named;
  } else if (only_source_ != named) {
    only_source_.reset();
  }
}

void Decoder::Count(std::uint8_t category, std::uint64_t count) {
  std::uint64_t*& counter = (Decodes(category) ? records_read_ : blocks_skipped_)[category];
  if (counter == nullptr) {
    counter = Decodes(category) ? &report_.Read(fmt::format("CAT{:03} records", category))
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
