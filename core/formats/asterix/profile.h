#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "radartrack/core/geometry/units.h"

namespace radartrack::asterix {

// What a data item means to a tracker. The categories share these codings.
enum class Field : std::uint8_t {
  kUnused,
  kSource,
  kMessageType,
  kDescriptor,
  kTimeOfDay,
  kTruncatedTime,
  kPolar,
  kCartesian,
  kGeodetic,
  kModeA,
  kFlightLevel,
  kHeight,
  kDoppler,
  kAddress,
  kCallsign,
  kIdentification,  // A status byte, then a callsign.
  kSector,
  kPeriod,
  kSite,
  kWarnings,
  kExpansion,
  kExtendedRange,
  kTrackStatus,
  kDetectionType,  // Of the last plot behind a system track.
  kReceptionTime,  // These two stand in for a time of day, in this order.
  kTransmissionTime,
  kFineCartesian,  // Three bytes each, in half metres.
  kGeodetic25,     // Four bytes each, with 2^25 counts to 180 degrees.
  kGeodetic30,
  kGeodetic23,  // Three bytes each.
  kPlainModeA,  // These two have no flags of validity.
  kPlainFlightLevel,
  kTrackAltitude,
  kPlanCallsign,  // Seven characters of ASCII.
  kDeviations,    // Of x and y, in the category's own size and unit.
  kGeodeticDeviations,
  kQuality,
  kLinkVersion,
  kTargetStatus,
  kSiteHeight,
  kGeometricHeight,  // Over WGS 84, in quarters of 25 feet.
  kGroundVector,     // A speed and a course.
  kVelocity,         // East and north.
  kCount,
};

// How an item's length is found.
enum class Shape : std::uint8_t {
  kSpare,
  kFixed,         // `size` bytes.
  kExtended,      // Groups of `size` bytes, up to the first whose low bit is clear.
  kRepetitive,    // A count, then that many groups of `size` bytes.
  kExplicit,      // A length that includes itself.
  kCompound,      // A map of bits, then those of `parts` that it selects.
  kRandomFields,  // A count, then that many items, each after its position in the profile.
  kOneOrTwo,      // A byte, and another if its low bit is set.
};

struct Item {
  std::string_view name;
  Shape shape = Shape::kSpare;
  std::uint8_t size = 0;
  Field field = Field::kUnused;
  std::span<const Item> parts;
};

inline constexpr Item kSpareItem{"spare"};

// What sends a category. Where several share a SAC and SIC, the first has the plain name.
enum class SensorKind : std::uint8_t { kRadar, kMultilateration, kAdsB, kTracker };

// A category's User Application Profile: its items, in the order of a record's FSPEC bits.
struct Profile {
  std::uint8_t category = 0;
  std::span<const Item> items;
  double range_unit_m = 0;
  SensorKind kind = SensorKind::kRadar;
};

extern const Profile kCat001Plot;
extern const Profile kCat001Track;
extern const Profile kCat002;
extern const Profile kCat010;
extern const Profile kCat034;
extern const Profile kCat048;
extern const Profile kCat048Expansion;
extern const Profile kCat019;
extern const Profile kCat020;
extern const Profile kCat020Expansion;
extern const Profile kCat021;  // Editions 2.x.
extern const Profile kCat021Edition023;
extern const Profile kCat021Edition026;  // And 0.24 and 0.25.
extern const Profile kCat062;

// Null for a category that is not decoded. CAT001 gives its plot layout, and CAT021 its latest.
const Profile* FindProfile(std::uint8_t category);

// The other decoded categories have had editions with other layouts, so a block of theirs that does
// not fit its profile may still be well framed.
inline bool IsRadarCategory(std::uint8_t category) {
  const Profile* const profile = FindProfile(category);
  return profile != nullptr && profile->kind == SensorKind::kRadar;
}

// What one count is worth, in the items that every category codes alike.
inline constexpr double kTimeUnitS = 1.0 / 128;
inline constexpr double kAzimuthUnitDeg = 360.0 / (1 << 16);
inline constexpr double kSectorUnitDeg = 360.0 / (1 << 8);
inline constexpr double kAltitudeUnitM = 25 * kMetresPerFoot;
inline constexpr double kSiteUnitDeg = 180.0 / (1 << 23);
inline constexpr double kGeodeticUnitDeg = 180.0 / (1U << 31);

// Message types. CAT010 has its own numbering.
inline constexpr std::uint8_t kNorthMarker = 1;
inline constexpr std::uint8_t kSectorCrossing = 2;
inline constexpr std::uint8_t kCat002SouthMarker = 3;
inline constexpr std::uint8_t kCat010TargetReport = 1;

// Warning codes. CAT001 has its own numbering.
inline constexpr std::uint8_t kReflectionWarning = 1;
inline constexpr std::uint8_t kCat001Reflection = 2;

}  // namespace radartrack::asterix
