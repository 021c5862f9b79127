#pragma once

#include <filesystem>
#include <string_view>

#include "radartrack/server/storage/kafka/location.h"
#include "radartrack/server/storage/recording/backup.h"

namespace radartrack::cluster {

// Copies what a cluster's log retains, even while its servers run. `folder` becomes a data folder,
// and must not be one yet. If a `scene` is named, others may be left out. Throws
// std::runtime_error, and then leaves no recording there.
recording::BackupSummary Export(const Location& location, const std::filesystem::path& folder,
                                std::string_view scene = {});

}  // namespace radartrack::cluster
