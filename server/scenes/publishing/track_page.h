#pragma once

#include <cstddef>
#include <cstdint>

#include "radartrack/server/scenes/publishing/picture.h"
#include "radartrack/server/scenes/publishing/selection.h"
#include "radartrack/server/scenes/scene.h"

namespace radartrack::server {

// Up to `size` of the `tracks` that pass `selection`, from `first_track_id` on.
Scene::Page CutPage(SharedUpdates tracks, const Selection& selection, std::uint64_t first_track_id,
                    std::size_t size);

}  // namespace radartrack::server
