#pragma once

#include <string>
#include <vector>

#include "radartrack/core/formats/columns/plot_layout.h"

namespace radartrack {

// Gives a unit to each column of `layout` whose name has none, where its first values leave only
// one that makes sense, and notes what it assumed. Adds the others to `doubts`.
void InferUnits(const TablePreview& table, PlotLayout& layout, std::vector<std::string>& doubts);

}  // namespace radartrack
