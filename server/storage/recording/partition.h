#pragma once

#include <string_view>

namespace radartrack::recording {

// Which of a cluster's `partitions` holds a scene. Stored data rests on it, so it never changes.
int PartitionOf(std::string_view scene, int partitions);

}  // namespace radartrack::recording
