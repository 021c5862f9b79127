// CAT062 edition 1.19.

#include "radartrack/core/formats/asterix/items.h"

namespace radartrack::asterix {
namespace {

// Each paragraph below is one byte of the FSPEC.
// clang-format off
constexpr Item kAircraftParts[] = {
    Fixed("ADR", 3, Field::kAddress), Fixed("ID", 6, Field::kCallsign), Fixed("MHG", 2),
    Fixed("IAS", 2), Fixed("TAS", 2), Fixed("SAL", 2), Fixed("FSS", 2),

    Extended("TIS"), Repetitive("TID", 15), Fixed("COM", 2), Fixed("SAB", 2), Fixed("ACS", 7),
    Fixed("BVR", 2), Fixed("GVR", 2),

    Fixed("RAN", 2), Fixed("TAR", 2), Fixed("TAN", 2), Fixed("GS", 2), Fixed("VUN", 1),
    Fixed("MET", 8), Fixed("EMC", 1),

    Fixed("POS", 6), Fixed("GAL", 2), Fixed("PUN", 1), Repetitive("MB", 8), Fixed("IAR", 2),
    Fixed("MAC", 2), Fixed("BPS", 2)};

constexpr Item kUpdateAgeParts[] = {
    Fixed("TRK", 1), Fixed("PSR", 1), Fixed("SSR", 1), Fixed("MDS", 1), Fixed("ADS", 2),
    Fixed("ES", 1), Fixed("VDL", 1),

    Fixed("UAT", 1), Fixed("LOP", 1), Fixed("MLT", 1)};

constexpr Item kFlightPlanParts[] = {
    Fixed("TAG", 2), Fixed("CS", 7, Field::kPlanCallsign), Fixed("IFI", 4), Fixed("FCT", 1),
    Fixed("TAC", 4), Fixed("WTC", 1), Fixed("DEP", 4),

    Fixed("DST", 4), Fixed("RDS", 3), Fixed("CFL", 2), Fixed("CTL", 2), Repetitive("TOD", 4),
    Fixed("AST", 6), Fixed("STS", 1),

    Fixed("STD", 7), Fixed("STA", 7), Fixed("PEM", 2), Fixed("PEC", 7)};

constexpr Item kTrackMode5Parts[] = {
    Fixed("SUM", 1), Fixed("PMN", 4), Fixed("POS", 6), Fixed("GA", 2), Fixed("EM1", 2),
    Fixed("TOS", 1), Fixed("XP", 1)};

constexpr Item kTrackAccuracyParts[] = {
    Fixed("APC", 4, Field::kDeviations), Fixed("COV", 2),
    Fixed("APW", 4, Field::kGeodeticDeviations), Fixed("AGA", 1), Fixed("ABA", 1), Fixed("ATV", 2),
    Fixed("AA", 2),

    Fixed("ARC", 1)};

constexpr Item kMeasurementParts[] = {
    Fixed("SID", 2), Fixed("POS", 4), Fixed("HEIGHT", 2), Fixed("MDC", 2), Fixed("MDA", 2),
    Fixed("TYP", 1, Field::kDetectionType)};

constexpr Item kCat062Items[] = {
    Fixed("010", 2, Field::kSource), kSpareItem, Fixed("015", 1),
    Fixed("070", 3, Field::kTimeOfDay), Fixed("105", 8, Field::kGeodetic25),
    Fixed("100", 6, Field::kFineCartesian), Fixed("185", 4, Field::kVelocity),

    Fixed("210", 2), Fixed("060", 2, Field::kModeA), Fixed("245", 7, Field::kIdentification),
    Compound("380", kAircraftParts), Fixed("040", 2), Extended("080", Field::kDescriptor),
    Compound("290", kUpdateAgeParts),

    Fixed("200", 1), Compound("295", kByteParts<31>), Fixed("136", 2, Field::kPlainFlightLevel),
    Fixed("130", 2, Field::kGeometricHeight), Fixed("135", 2, Field::kTrackAltitude),
    Fixed("220", 2), Compound("390", kFlightPlanParts),

    Extended("270"), Fixed("300", 1), Compound("110", kTrackMode5Parts), Fixed("120", 2),
    {"510", Shape::kExtended, 3}, Compound("500", kTrackAccuracyParts),
    Compound("340", kMeasurementParts),

    kSpareItem, kSpareItem, kSpareItem, kSpareItem, kSpareItem, Explicit("RE"), Explicit("SP")};
// clang-format on

}  // namespace

constinit const Profile kCat062{62, kCat062Items, 0, SensorKind::kTracker};

}  // namespace radartrack::asterix
