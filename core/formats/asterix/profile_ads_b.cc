// CAT021, whose editions 0.23, 0.24 to 0.26, and 2.x each have a layout of their own.

#include "radartrack/core/formats/asterix/items.h"

namespace radartrack::asterix {
namespace {

// Each paragraph below is one byte of the FSPEC.
// clang-format off
constexpr Item kWeatherParts[] = {Fixed("WS", 2), Fixed("WD", 2), Fixed("TMP", 2), Fixed("TRB", 1)};
constexpr Item kIntentParts[] = {Extended("TIS"), Repetitive("TID", 15)};

// In edition 2.1, the second byte of item 271 ends in data and not in an extension bit.
constexpr Item kCat021Items[] = {
    Fixed("010", 2, Field::kSource), Extended("040", Field::kDescriptor), Fixed("161", 2),
    Fixed("015", 1), Fixed("071", 3, Field::kTimeOfDay), Fixed("130", 6, Field::kGeodetic23),
    Fixed("131", 8, Field::kGeodetic30),

    Fixed("072", 3), Fixed("150", 2), Fixed("151", 2), Fixed("080", 3, Field::kAddress),
    Fixed("073", 3, Field::kReceptionTime), Fixed("074", 4), Fixed("075", 3),

    Fixed("076", 4), Fixed("140", 2, Field::kGeometricHeight), Extended("090", Field::kQuality),
    Fixed("210", 1, Field::kLinkVersion), Fixed("070", 2, Field::kPlainModeA), Fixed("230", 2),
    Fixed("145", 2, Field::kPlainFlightLevel),

    Fixed("152", 2), Fixed("200", 1, Field::kTargetStatus), Fixed("155", 2), Fixed("157", 2),
    Fixed("160", 4, Field::kGroundVector), Fixed("165", 2),
    Fixed("077", 3, Field::kTransmissionTime),

    Fixed("170", 6, Field::kCallsign), Fixed("020", 1), Compound("220", kWeatherParts),
    Fixed("146", 2), Fixed("148", 2), Compound("110", kIntentParts), Fixed("016", 1),

    Fixed("008", 1), {"271", Shape::kOneOrTwo}, Fixed("132", 1), Repetitive("250", 8),
    Fixed("260", 7), Fixed("400", 1), Compound("295", kByteParts<23>),

    kSpareItem, kSpareItem, kSpareItem, kSpareItem, kSpareItem, Explicit("RE"), Explicit("SP")};

constexpr std::array<Item, 35> EarlyCat021Items(const Item& position) {
  return {
    Fixed("010", 2, Field::kSource), Fixed("040", 2, Field::kDescriptor),
    Fixed("030", 3, Field::kTimeOfDay), position, Fixed("080", 3, Field::kAddress),
    Fixed("140", 2, Field::kGeometricHeight), Fixed("090", 2, Field::kQuality),

    Fixed("210", 1), Fixed("230", 2), Fixed("145", 2, Field::kPlainFlightLevel), Fixed("150", 2),
    Fixed("151", 2), Fixed("152", 2), Fixed("155", 2),

    Fixed("157", 2), Fixed("160", 4, Field::kGroundVector), Extended("165"),
    Fixed("170", 6, Field::kCallsign), Fixed("095", 1), Fixed("032", 1), Fixed("200", 1),

    Fixed("020", 1), Compound("220", kWeatherParts), Fixed("146", 2), Fixed("148", 2),
    Compound("110", kIntentParts), Fixed("070", 2, Field::kModeA), Fixed("131", 1),

    kSpareItem, kSpareItem, kSpareItem, kSpareItem, kSpareItem, Explicit("RE"), Explicit("SP")};
}
constexpr auto kCat021Edition023Items = EarlyCat021Items(Fixed("130", 6, Field::kGeodetic23));
constexpr auto kCat021Edition026Items = EarlyCat021Items(Fixed("130", 8, Field::kGeodetic25));
// clang-format on

}  // namespace

constinit const Profile kCat021{21, kCat021Items, 0, SensorKind::kAdsB};
constinit const Profile kCat021Edition023{21, kCat021Edition023Items, 0, SensorKind::kAdsB};
constinit const Profile kCat021Edition026{21, kCat021Edition026Items, 0, SensorKind::kAdsB};

}  // namespace radartrack::asterix
