#include "radartrack/core/formats/asterix/descriptor.h"

namespace radartrack::asterix {
namespace {

// The flags of an extended item.
struct FlagBytes {
  const std::uint8_t* item;

  bool Any(int index, int mask) const { return (ExtentAt(item, index) & mask) != 0; }
};

// The item is a list of seven-bit codes.
bool HasWarning(const Record& record, int code) {
  for (const auto* next = record[Field::kWarnings]; next != nullptr; ++next) {
    if (*next >> 1 == code) return true;
    if ((*next & 1) == 0) break;
  }
  return false;
}

// `type` is CAT048's TYP, whose first four values are also CAT001's.
Message::Kind InterpretDetection(const FlagBytes& descriptor, int type, Message& message) {
  using enum PlotSource;
  constexpr PlotSource kSources[] = {kUnknown, kPrimary, kSecondary,     kCombined,
                                     kModeS,   kModeS,   kModeSCombined, kModeSCombined};
  message.plot_source = kSources[type];
  message.flags.spi = descriptor.Any(0, 0x04);
  message.flags.test = descriptor.Any(0, 0x02) || descriptor.Any(1, 0x80);
  return type == 0 ? Message::Kind::kNoDetection : Message::Kind::kPlot;
}

Message::Kind InterpretCat001(const Record& record, const FlagBytes& descriptor, Message& message) {
  message.flags.simulated = descriptor.Any(0, 0x40);
  message.flags.reflection = HasWarning(record, kCat001Reflection);
  return InterpretDetection(descriptor, *descriptor.item >> 4 & 3, message);
}

Message::Kind InterpretCat048(const Record& record, const FlagBytes& descriptor, Message& message) {
  message.flags.simulated = descriptor.Any(0, 0x10);
  message.flags.reflection = HasWarning(record, kReflectionWarning);
  return InterpretDetection(descriptor, *descriptor.item >> 5, message);
}

Message::Kind InterpretCat010(const FlagBytes& descriptor, Message& message) {
  using enum PlotSource;
  constexpr PlotSource kSources[] = {kMultilateration, kMultilateration, kAdsB,    kPrimary,
                                     kUnknown,         kMultilateration, kUnknown, kUnknown};
  message.plot_source = kSources[*descriptor.item >> 5];
  message.flags = {.test = descriptor.Any(1, 0x60),
                   .simulated = descriptor.Any(1, 0x80),
                   .spi = descriptor.Any(2, 0x80)};
  return Message::Kind::kPlot;
}

Message::Kind InterpretCat020(const Record& record, const FlagBytes& descriptor, Message& message) {
  constexpr int kCoasted = 0x20, kGhost = 0x80;
  const FlagBytes status{record[Field::kTrackStatus]};
  message.plot_source = PlotSource::kMultilateration;
  message.flags = {.test = descriptor.Any(1, 0x82),
                   .simulated = descriptor.Any(1, 0x04),
                   .reflection = HasWarning(record, kReflectionWarning) || status.Any(1, kGhost),
                   .spi = descriptor.Any(1, 0x40)};
  return status.Any(0, kCoasted) ? Message::Kind::kNoDetection : Message::Kind::kPlot;
}

Message::Kind InterpretCat021(const Record& record, const FlagBytes& descriptor, Message& message) {
  message.plot_source = PlotSource::kAdsB;
  if (record.profile != &kCat021) {
    message.flags = {.test = descriptor.Any(0, 0x18),
                     .simulated = descriptor.Any(0, 0x20),
                     .spi = descriptor.Any(0, 0x02)};
    // This item has two bytes, and no extension bit.
    message.icao_address = descriptor.item == nullptr || descriptor.item[1] >> 5 == 1;
    return Message::Kind::kPlot;
  }
  constexpr int kSpiStatus = 3;
  // The ground station's checks of the position: independent, of its decoding, for a jump, of
  // range.
  constexpr int kFailedChecks = 0x20 | 0x08 | 0x04 | 0x02;
  message.flags = {.test = descriptor.Any(0, 0x02) || descriptor.Any(1, 0x10),
                   .simulated = descriptor.Any(1, 0x20),
                   .spi = (ExtentAt(record[Field::kTargetStatus], 0) & 3) == kSpiStatus};
  message.icao_address = !descriptor.Any(0, 0xE0);
  constexpr int kConfidence = 0x06, kSuspectReport = 0x02;
  if (descriptor.Any(2, kFailedChecks)) return Message::Kind::kBadPosition;
  const bool suspect = (ExtentAt(descriptor.item, 1) & kConfidence) == kSuspectReport;
  return suspect ? Message::Kind::kSuspect : Message::Kind::kPlot;
}

Message::Kind InterpretCat062(const Record& record, const FlagBytes& status, Message& message) {
  message.plot_source = PlotSource::kSystemTrack;
  message.flags = {.test = FlagBytes{record[Field::kDetectionType]}.Any(0, 0x0C),
                   .simulated = status.Any(1, 0x80),
                   .spi = status.Any(0, 0x40)};
  const bool ends = status.Any(1, 0x40);
  const bool coasts = status.Any(3, 0x80);
  const bool from_flight_plan = status.Any(4, 0x02);
  if (from_flight_plan) return Message::Kind::kNoPosition;
  const bool may_be_false = status.Any(4, 0x04);
  if (may_be_false) return Message::Kind::kSuspect;
  return ends || coasts ? Message::Kind::kNoDetection : Message::Kind::kPlot;
}

}  // namespace

Message::Kind InterpretDescriptor(const Record& record, Message& message) {
  const FlagBytes descriptor{record[Field::kDescriptor]};
  const int category = record.profile->category;
  if (category == 20) return InterpretCat020(record, descriptor, message);
  if (category == 21) return InterpretCat021(record, descriptor, message);
  if (category == 62) return InterpretCat062(record, descriptor, message);
  if (descriptor.item == nullptr) return Message::Kind::kPlot;
  if (category == 48) return InterpretCat048(record, descriptor, message);
  if (category == 1) return InterpretCat001(record, descriptor, message);
  return InterpretCat010(descriptor, message);
}

}  // namespace radartrack::asterix
