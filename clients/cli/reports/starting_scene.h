#pragma once

#include <map>
#include <string>

#include "radartrack/core/tracking/plot.h"
#include "radartrack/core/tracking/scene_status.h"

namespace radartrack::cli {

// The user's `scene` with what a tracker learned from a whole log, which `status` has. `samples`
// has a plot of each sensor that was heard.
//
// A key that is written is no longer revised. So mere defaults stay open, as do the reach, which
// grows with the traffic, and the biases, which drift.
SceneConfig StartingScene(SceneConfig scene, const SceneStatus& status,
                          const std::map<std::string, Plot>& samples);

}  // namespace radartrack::cli
