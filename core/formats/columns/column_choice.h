#pragma once

#include <string>
#include <string_view>

#include "radartrack/core/tracking/tables/plot_table.h"

namespace radartrack {

// The user's word on where a field is, and in what unit.
struct ColumnChoice {
  PlotField field = PlotField::kTime;
  std::string column;  // A name, or a place from 1. Empty leaves the field unread.
  std::string unit;    // If empty, the column's name or its values must show it.
};

// Parses FIELD=COLUMN[:UNIT], such as "range=RHO:nm". Throws FormatError.
ColumnChoice ParseColumnChoice(std::string_view text);

}  // namespace radartrack
