#pragma once

#include <memory>
#include <string>

#include "radartrack/core/formats/bridge/bridge_formats.h"
#include "radartrack/core/formats/log.h"

namespace radartrack {

// Runs radartrack-bridge on the log at `path`, and reads the table that it makes. If there is
// `content`, the bridge is handed that, and looks at `path` only for the files beside it.
std::unique_ptr<Log> OpenThroughBridge(const BridgeFormat& format, const std::string& path,
                                       std::unique_ptr<ByteSource> content, LogOptions options,
                                       ReadReport& report);

}  // namespace radartrack
