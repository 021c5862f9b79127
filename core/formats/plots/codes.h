#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "radartrack/core/tracking/tables/plot_table.h"

namespace radartrack {

// A table's cell as a Mode A code, a 24-bit address or an MMSI, whichever `field` is.
std::optional<std::uint32_t> ParseCode(PlotField field, std::string_view cell);

// What such a cell must be: "up to four octal digits".
std::string_view RuleOfCode(PlotField field);

}  // namespace radartrack
