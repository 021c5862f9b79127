#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/formats/columns/column_choice.h"

namespace radartrack {

// How a service's tables depart from a plot to each row.
struct ExportQuirks {
  bool lacks_positions = false;    // Some rows are of messages that have none.
  bool repeats_positions = false;  // A position is repeated, with its time, until there is another.
  bool signs_course = false;       // AIS's twelve bits of course were read as a signed number.
  bool lacks_address = false;      // Only its callsign names the aircraft.
};

// A table that a well-known service exports, whose columns and units its header does not explain.
struct KnownExport {
  std::string_view name;
  std::string_view signature;  // The normal names of columns that it has, with spaces between.
  std::string_view columns;    // As for --column, with spaces between. Each may be absent.
  ExportQuirks quirks;
};

// Null if these are not the columns of any.
const KnownExport* RecogniseExport(std::span<const std::string> names);

// The choices that `known` makes among `names`, for the fields that `own` leaves open, and then
// `own`.
std::vector<ColumnChoice> ChoicesOf(const KnownExport& known, std::span<const std::string> names,
                                    std::span<const ColumnChoice> own);

}  // namespace radartrack
