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
  kCount,
};

// How an item's length is found.
enum class Shape : std::uint8_t {
  kSpare,
  kFixed,         // `size` bytes.
  kExtended,      // Bytes, up to the first whose low bit is clear.
  kRepetitive,    // A count, then that many groups of `size` bytes.
  kExplicit,      // A length that includes itself.
  kCompound,      // A map of bits, then those of `parts` that it selects.
  kRandomFields,  // A count, then that many items, each after its position in the profile.
};

struct Item {
  std::string_view name;
  Shape shape = Shape::kSpare;
  std::uint8_t size = 0;
  Field field = Field::kUnused;
  std::span<const Item> parts;
};

inline constexpr Item kSpareItem{"spare"};

// A category's User Application Profile: its items, in the order of a record's FSPEC bits.
struct Profile {
  std::uint8_t category = 0;
  std::span<const Item> items;
  double range_unit_m = 0;
};

extern const Profile kCat001Plot;
extern const Profile kCat001Track;
extern const Profile kCat002;
extern const Profile kCat010;
extern const Profile kCat034;
extern const Profile kCat048;

// Null for a category that is not decoded. CAT001 gives its plot layout.
const Profile* FindProfile(std::uint8_t category);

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

}  // namespace radartrack::asterix
