#pragma once

#include <string>
#include <string_view>

#include "radartrack/core/tracking/fate.h"

namespace radartrack {

inline constexpr std::string_view kAdviceOnNoTracks =
    "No track was confirmed. Check the log's units, or say what moves with --motion.";

// The counts that are not zero, as in "7020 tracked, 138 unconfirmed". Empty if there are none.
std::string DescribeFates(const FateCounts& counts);

}  // namespace radartrack
