#pragma once

#include <string>

#include "radartrack/core/tracking/fate.h"

namespace radartrack {

// The counts that are not zero, as in "7020 tracked, 138 unconfirmed". Empty if there are none.
std::string DescribeFates(const FateCounts& counts);

}  // namespace radartrack
