#pragma once

#include <memory>
#include <ostream>

#include "radartrack/core/formats/plots/plot_writer.h"

namespace radartrack {

// Writes bare blocks: CAT048 for polar plots, CAT010 for others, and CAT034 for markers. Sensors
// whose ids are not SAC/SIC become 255/1, 255/2 and so on. Write throws FormatError for what would
// be misplaced: a position beyond an item's range, or a moving sensor. `stream` must outlive it.
std::unique_ptr<PlotWriter> MakeAsterixWriter(std::ostream& stream);

}  // namespace radartrack
