// CAT019 edition 1.3, and CAT020 edition 1.10 with edition 1.5 of its expansion field.

#include "radartrack/core/formats/asterix/items.h"

namespace radartrack::asterix {
namespace {

// Each paragraph below is one byte of the FSPEC.
// clang-format off
constexpr Item kCat019Items[] = {
    Fixed("010", 2, Field::kSource), Fixed("000", 1, Field::kMessageType),
    Fixed("140", 3, Field::kTimeOfDay), Fixed("550", 1), Fixed("551", 1), Repetitive("552", 2),
    Extended("553"),

    Fixed("600", 8, Field::kGeodetic30), Fixed("610", 2, Field::kSiteHeight), Fixed("620", 1),
    kSpareItem, kSpareItem, Explicit("RE"), Explicit("SP")};

constexpr Item kCat020AccuracyParts[] = {
    Fixed("DOP", 6), Fixed("SDP", 6, Field::kDeviations), Fixed("SDH", 2)};

constexpr Item kCat020Items[] = {
    Fixed("010", 2, Field::kSource), Extended("020", Field::kDescriptor),
    Fixed("140", 3, Field::kTimeOfDay), Fixed("041", 8, Field::kGeodetic25),
    Fixed("042", 6, Field::kFineCartesian), Fixed("161", 2), Extended("170", Field::kTrackStatus),

    Fixed("070", 2, Field::kModeA), Fixed("202", 4), Fixed("090", 2, Field::kFlightLevel),
    Fixed("100", 4), Fixed("220", 3, Field::kAddress), Fixed("245", 7, Field::kIdentification),
    Fixed("110", 2),

    Fixed("105", 2, Field::kGeometricHeight), Fixed("210", 2), Fixed("300", 1), Fixed("310", 1),
    Compound("500", kCat020AccuracyParts), Repetitive("400", 1), Repetitive("250", 8),

    Fixed("230", 2), Fixed("260", 7), Extended("030", Field::kWarnings), Fixed("055", 1),
    Fixed("050", 2), Explicit("RE", Field::kExpansion), Explicit("SP")};

constexpr Item kCat020ExpansionAccuracyParts[] = {
    Fixed("DOP", 6), Fixed("SDC", 6, Field::kDeviations), Fixed("SDH", 2),
    Fixed("SDW", 6, Field::kGeodeticDeviations)};

// As far as the item that is used.
constexpr Item kCat020ExpansionItems[] = {Compound("PA", kCat020ExpansionAccuracyParts)};
// clang-format on

}  // namespace

constinit const Profile kCat019{19, kCat019Items, 0, SensorKind::kMultilateration};
constinit const Profile kCat020{20, kCat020Items, 0, SensorKind::kMultilateration};
constinit const Profile kCat020Expansion{20, kCat020ExpansionItems, 0,
                                         SensorKind::kMultilateration};

}  // namespace radartrack::asterix
