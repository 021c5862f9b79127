#pragma once

#include <memory>

#include "radartrack/core/formats/log.h"

// The logs that are text. `source` gives UTF-8. Otherwise as OpenLog.
namespace radartrack {

std::unique_ptr<Log> OpenPlotCsv(std::unique_ptr<ByteSource> source, const LogOptions& options,
                                 ReadReport& report);
std::unique_ptr<Log> OpenPlotJsonLines(std::unique_ptr<ByteSource> source,
                                       const LogOptions& options, ReadReport& report);

}  // namespace radartrack
