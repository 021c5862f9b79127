#pragma once

#include <span>
#include <string>

#include "radartrack/core/tracking/track_update.h"

namespace radartrack {

// A FeatureCollection with a point for each track, whose properties are the columns of the track
// CSV. A track that is not placed on the Earth has a null geometry.
std::string PictureGeoJson(std::span<const TrackUpdate> tracks);

}  // namespace radartrack
