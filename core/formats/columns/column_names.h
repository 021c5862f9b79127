#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "radartrack/core/tracking/tables/plot_table.h"

// What the name of a column says about its field and its unit.
namespace radartrack {

// A value in this unit, times `multiplier` over `divisor`, is in seconds, metres, degrees or metres
// a second. The two are kept apart so that 1500 ms is exactly the same as 1.5 s.
struct Unit {
  Quantity quantity;
  std::string_view name;
  std::string_view other_names;  // With spaces between.
  double multiplier = 1;
  double divisor = 1;
};

// Null if `quantity` has no unit of this name, in any case and punctuation.
const Unit* FindUnit(Quantity quantity, std::string_view name);
// The unit that a column's name ends in, as in "Slant (km)", or null.
const Unit* UnitAtEndOf(Quantity quantity, std::string_view column);
// "m, km, nm, ...", for a message.
std::string ListUnits(Quantity quantity);

struct ColumnMeaning {
  PlotField field;
  const Unit* unit;  // Null if the name gives none.
};

std::optional<ColumnMeaning> RecogniseColumn(std::string_view column);

}  // namespace radartrack
