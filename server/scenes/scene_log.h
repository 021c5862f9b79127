#pragma once

#include <string_view>

#include "radartrack/core/tracking/tracker.h"
#include "radartrack/server/scenes/input/batch.h"

// What a scene's input leaves in the server's log.
namespace radartrack::server {

void LogNotice(std::string_view scene, const Notice& notice);
void LogRejections(std::string_view scene, const v1::IngestResponse& acknowledgement);

}  // namespace radartrack::server
