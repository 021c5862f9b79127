#pragma once

#include <memory>

#include "radartrack/core/formats/log.h"

// The function that opens each format, as OpenLog does. `source` is not compressed, and gives UTF-8
// if it is text.
namespace radartrack {

using LogOpener = std::unique_ptr<Log>(std::unique_ptr<ByteSource> source,
                                       const LogOptions& options, ReadReport& report);

// Times are Unix times where the day is known, and otherwise seconds from the first day's midnight.
LogOpener OpenAsterix;
LogOpener OpenPlotCsv;
LogOpener OpenPlotJsonLines;

}  // namespace radartrack
