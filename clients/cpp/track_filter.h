#pragma once

#include "radartrack/core/tracking/track_filter.h"

namespace radartrack::client {

using radartrack::Region;
using radartrack::TrackFilter;

}  // namespace radartrack::client
