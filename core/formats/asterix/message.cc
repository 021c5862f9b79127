#include "radartrack/core/formats/asterix/message.h"

#include <cmath>

namespace radartrack::asterix {
namespace {

void InterpretStamp(const Record& record, Message& message) {
  constexpr std::uint32_t kTimeUnknown = 0xFFFFFF;
  if (const auto* time = record[Field::kTimeOfDay]; time && BigEndian(time, 3) != kTimeUnknown) {
    message.stamp = Message::Stamp::kTimeOfDay;
    message.stamp_s = BigEndian(time, 3) * kTimeUnitS;
  } else if (const auto* truncated = record[Field::kTruncatedTime]) {
    message.stamp = Message::Stamp::kTruncated;
    message.stamp_s = BigEndian(truncated, 2) * kTimeUnitS;
  }
}

double SignedAt(const std::uint8_t* first, int bytes) {
  return SignExtend(BigEndian(first, bytes), 8 * bytes);
}

bool InterpretPosition(const Record& record, Message& message) {
  if (const auto* polar = record[Field::kPolar]) {
    message.azimuth_deg = BigEndian(polar + 2, 2) * kAzimuthUnitDeg;
    message.position =
        PolarPosition{BigEndian(polar, 2) * record.profile->range_unit_m, *message.azimuth_deg};
  } else if (const auto* geodetic = record[Field::kGeodetic]) {
    message.position = GeodeticPosition{SignedAt(geodetic, 4) * kGeodeticUnitDeg,
                                        SignedAt(geodetic + 4, 4) * kGeodeticUnitDeg};
  } else if (const auto* cartesian = record[Field::kCartesian]) {
    message.position = CartesianPosition{SignedAt(cartesian, 2), SignedAt(cartesian + 2, 2)};
  } else {
    return false;
  }
  return true;
}

// A transponder's reply begins with two flags: not validated, and garbled.
bool IsValidReply(const std::uint8_t* reply) { return reply != nullptr && (*reply & 0xC0) == 0; }

// Eight characters of six bits each. A callsign with an undefined character is dropped whole.
void InterpretCallsign(const std::uint8_t* packed, Message& message) {
  const std::uint64_t bits = std::uint64_t{BigEndian(packed, 3)} << 24 | BigEndian(packed + 3, 3);
  std::array<char, 9> callsign{};
  std::size_t size = 0;
  for (int shift = 42; shift >= 0; shift -= 6) {
    const char code = static_cast<char>(bits >> shift & 0x3F);
    if (code >= 1 && code <= 26) {
      callsign[size++] = static_cast<char>('A' - 1 + code);
    } else if (code >= '0' && code <= '9') {
      callsign[size++] = code;
    } else if (code != ' ' && code != 0) {
      return;
    }
  }
  message.callsign = callsign;
}

// Only the calculated speed is used, and only if it is not flagged as doubtful.
void InterpretDoppler(const std::uint8_t* doppler, Message& message) {
  if ((*doppler & 0x80) == 0) return;
  while ((*doppler & 1) != 0) ++doppler;
  const std::uint32_t calculated = BigEndian(doppler + 1, 2);
  if ((calculated & 0x8000) == 0) message.range_rate_mps = SignExtend(calculated, 10);
}

Message::Kind InterpretTarget(const Record& record, Message& message) {
  const auto* descriptor = record[Field::kDescriptor];
  if (record.profile == &kCat048 && descriptor && (*descriptor & 0xE0) == 0) {
    return Message::Kind::kNoDetection;
  }
  if (!InterpretPosition(record, message)) return Message::Kind::kNoPosition;
  if (const auto* code = record[Field::kModeA]; IsValidReply(code)) {
    message.mode_a = BigEndian(code, 2) & 07777;
  }
  if (const auto* level = record[Field::kFlightLevel]; IsValidReply(level)) {
    message.altitude_m = SignExtend(BigEndian(level, 2), 14) * kAltitudeUnitM;
  }
  if (const auto* height = record[Field::kHeight]) {
    message.height_m = SignExtend(BigEndian(height, 2), 14) * kAltitudeUnitM;
  }
  if (const auto* address = record[Field::kAddress]) message.mode_s = BigEndian(address, 3);
  if (const auto* callsign = record[Field::kCallsign]) InterpretCallsign(callsign, message);
  if (const auto* name = record[Field::kIdentification]) InterpretCallsign(name + 1, message);
  if (const auto* doppler = record[Field::kDoppler]) InterpretDoppler(doppler, message);
  return Message::Kind::kPlot;
}

void InterpretRadarService(const Record& record, std::uint8_t type, Message& message) {
  if (type == kNorthMarker) {
    message.azimuth_deg = 0;
  } else if (type == kSectorCrossing && record[Field::kSector]) {
    message.azimuth_deg = *record[Field::kSector] * kSectorUnitDeg;
  } else if (type == kCat002SouthMarker && record.profile == &kCat002) {
    message.azimuth_deg = 180;
  }
  if (const auto* period = record[Field::kPeriod]; period && BigEndian(period, 2) != 0) {
    message.scan_period_s = BigEndian(period, 2) * kTimeUnitS;
  }
  if (const auto* item = record[Field::kSite]) {
    const GeodeticPoint site{SignedAt(item + 2, 3) * kSiteUnitDeg,
                             SignedAt(item + 5, 3) * kSiteUnitDeg, SignedAt(item, 2)};
    const bool never_entered = site.latitude_deg == 0 && site.longitude_deg == 0;
    if (!never_entered && std::abs(site.latitude_deg) <= 90) message.site = site;
  }
}

}  // namespace

void Interpret(const Record& record, Message& message) {
  InterpretStamp(record, message);
  const auto* type = record[Field::kMessageType];
  if (record.profile == &kCat002 || record.profile == &kCat034) {
    InterpretRadarService(record, type ? *type : 0, message);
  } else if (!type || *type == kCat010TargetReport) {
    message.kind = InterpretTarget(record, message);
  }
}

}  // namespace radartrack::asterix
