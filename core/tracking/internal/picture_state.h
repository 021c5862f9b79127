#pragma once

#include <optional>
#include <string>
#include <vector>

#include "radartrack/core/geometry/local_frame.h"
#include "radartrack/core/tracking/internal/sensor.h"
#include "radartrack/core/tracking/internal/track_table.h"

namespace radartrack {

// The sensors that share a frame, and their tracks.
struct PictureState {
  std::string frame;              // As in TrackUpdate.
  std::optional<LocalFrame> map;  // Where the frame is on the Earth.
  std::vector<Sensor> sensors;
  TrackTable tracks;

  void serialize(auto& archive) { archive(frame, map, sensors, tracks); }
};

}  // namespace radartrack
