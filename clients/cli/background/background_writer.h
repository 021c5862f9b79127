#pragma once

#include <memory>

#include "radartrack/core/formats/tracks/track_writer.h"

namespace radartrack::cli {

// Has `writer` format and write on a second core, if there is one, while the caller tracks on.
// Nothing else may use its stream meanwhile. What it throws comes out of a later call, and out of
// Flush or Finish at the latest.
std::unique_ptr<TrackWriter> WriteInBackground(std::unique_ptr<TrackWriter> writer);

}  // namespace radartrack::cli
