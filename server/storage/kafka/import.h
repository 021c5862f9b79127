#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "radartrack/server/storage/kafka/location.h"

namespace radartrack::cluster {

// Moves the present state of a data folder's scenes into a cluster, whose servers may be running.
// Each scene arrives whole or not at all, and one that an earlier call moved is passed over. A new
// cluster gets `partitions`. The folder is left as it was. Throws std::runtime_error.
void Import(const std::filesystem::path& folder, const Location& location, int partitions,
            const std::function<void(const std::string& scene, bool moved)>& on_scene);

}  // namespace radartrack::cluster
