#include "radartrack/core/formats/asterix/message.h"

#include <cmath>

#include "radartrack/core/formats/asterix/descriptor.h"
#include "radartrack/core/formats/asterix/position.h"
#include "radartrack/core/geometry/plane.h"

namespace radartrack::asterix {
namespace {

void InterpretStamp(const Record& record, Message& message) {
  if (const auto time_s = TimeOfDayOf(record)) {
    message.stamp = Message::Stamp::kTimeOfDay;
    message.stamp_s = *time_s;
  } else if (const auto* truncated = record[Field::kTruncatedTime]) {
    message.stamp = Message::Stamp::kTruncated;
    message.stamp_s = BigEndian(truncated, 2) * kTimeUnitS;
  }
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

void InterpretPlanCallsign(const std::uint8_t* text, Message& message) {
  std::array<char, 9> callsign{};
  std::size_t size = 0;
  for (const std::uint8_t letter : Bytes(text, 7)) {
    if (letter == ' ' || letter == 0) continue;
    if (letter < ' ' || letter > '~') return;
    callsign[size++] = static_cast<char>(letter);
  }
  message.callsign = callsign;
}

void InterpretIdentity(const Record& record, Message& message) {
  if (const auto* code = record[Field::kModeA]; IsValidReply(code)) {
    message.mode_a = BigEndian(code, 2) & 07777;
  } else if (const auto* plain = record[Field::kPlainModeA]) {
    message.mode_a = BigEndian(plain, 2) & 07777;
  }
  // No aircraft has the address 000000. Sensors send it when they have none.
  if (const auto* address = record[Field::kAddress]; address && BigEndian(address, 3) != 0) {
    message.mode_s = BigEndian(address, 3);
  }
  if (const auto* callsign = record[Field::kCallsign]) InterpretCallsign(callsign, message);
  if (const auto* name = record[Field::kIdentification]; name && message.callsign[0] == 0) {
    InterpretCallsign(name + 1, message);
  }
  if (const auto* name = record[Field::kPlanCallsign]; name && message.callsign[0] == 0) {
    InterpretPlanCallsign(name, message);
  }
}

void InterpretHeight(const Record& record, Message& message) {
  if (const auto* level = record[Field::kFlightLevel]; IsValidReply(level)) {
    message.altitude_m = SignExtend(BigEndian(level, 2), 14) * kAltitudeUnitM;
  } else if (const auto* plain = record[Field::kPlainFlightLevel]) {
    message.altitude_m = SignedAt(plain, 2) * kAltitudeUnitM;
  } else if (const auto* tracked = record[Field::kTrackAltitude]) {
    message.altitude_m = SignExtend(BigEndian(tracked, 2), 15) * kAltitudeUnitM;
  } else if (const auto* geometric = record[Field::kGeometricHeight]) {
    constexpr std::uint32_t kBeyondItsRange = 0x7FFF;
    if (BigEndian(geometric, 2) != kBeyondItsRange)
      message.altitude_m = SignedAt(geometric, 2) * kAltitudeUnitM / 4;
  }
  if (const auto* height = record[Field::kHeight]) {
    message.height_m = SignExtend(BigEndian(height, 2), 14) * kAltitudeUnitM;
  }
}

void InterpretMotion(const Record& record, Message& message) {
  // The first bit of a ground speed says that it is beyond the item's range.
  if (const auto* vector = record[Field::kGroundVector]; vector && (*vector & 0x80) == 0) {
    message.speed_mps = BigEndian(vector, 2) * kMetresPerNauticalMile / (1 << 14);
    message.course_deg = BigEndian(vector + 2, 2) * kAzimuthUnitDeg;
  } else if (const auto* velocity = record[Field::kVelocity]) {
    const Vector2 velocity_mps{SignedAt(velocity, 2) / 4, SignedAt(velocity + 2, 2) / 4};
    message.speed_mps = Length(velocity_mps);
    message.course_deg = AzimuthDeg(velocity_mps);
  }
}

Message::Kind InterpretTarget(const Record& record, Message& message) {
  Message::Kind kind = InterpretDescriptor(record, message);
  if (kind == Message::Kind::kPlot) kind = InterpretPosition(record, message);
  if (kind != Message::Kind::kPlot) return kind;
  InterpretIdentity(record, message);
  InterpretHeight(record, message);
  InterpretMotion(record, message);
  if (const auto* doppler = record[Field::kDoppler]) InterpretDoppler(doppler, message);
  return kind;
}

void TakeSite(const GeodeticPoint& site, Message& message) {
  const bool never_entered = site.latitude_deg == 0 && site.longitude_deg == 0;
  if (!never_entered && std::abs(site.latitude_deg) <= 90 && std::abs(site.longitude_deg) <= 180) {
    message.site = site;
  }
}

// A multilateration system's reference point is the origin of its x and y.
void InterpretReferencePoint(const Record& record, Message& message) {
  const auto point = GeodeticOf(record);
  if (!point) return;
  const auto* height = record[Field::kSiteHeight];
  TakeSite({point->latitude_deg, point->longitude_deg, height ? SignedAt(height, 2) / 4 : 0},
           message);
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
    TakeSite({SignedAt(item + 2, 3) * kSiteUnitDeg, SignedAt(item + 5, 3) * kSiteUnitDeg,
              SignedAt(item, 2)},
             message);
  }
}

}  // namespace

std::optional<double> TimeOfDayOf(const Record& record) {
  constexpr std::uint32_t kTimeUnknown = 0xFFFFFF;
  for (const Field field : {Field::kTimeOfDay, Field::kReceptionTime, Field::kTransmissionTime}) {
    if (const auto* time = record[field]; time && BigEndian(time, 3) != kTimeUnknown) {
      return BigEndian(time, 3) * kTimeUnitS;
    }
  }
  return std::nullopt;
}

void Interpret(const Record& record, Message& message) {
  message.sensor_kind = record.profile->kind;
  InterpretStamp(record, message);
  const auto* type = record[Field::kMessageType];
  if (record.profile == &kCat002 || record.profile == &kCat034) {
    InterpretRadarService(record, type ? *type : 0, message);
  } else if (record.profile == &kCat019) {
    InterpretReferencePoint(record, message);
  } else if (!type || *type == kCat010TargetReport) {
    message.kind = InterpretTarget(record, message);
  }
}

}  // namespace radartrack::asterix
