#pragma once

#include <optional>
#include <string>
#include <vector>

#include "radartrack/core/geometry/local_frame.h"
#include "radartrack/core/tracking/internal/sensors/reflectors.h"
#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/tracks/track_table.h"

namespace radartrack {

// Sensors whose plots are fused, because they share a coordinate frame, and their tracks.
struct Network {
  bool Calibrates(const Settings& settings) const {
    return sensors.size() > 1 && settings.options.calibrate;
  }

  std::string frame;              // As in TrackUpdate.
  std::optional<LocalFrame> map;  // Where the frame is on the Earth.
  std::vector<Sensor> sensors;
  SensorReflectors reflectors;
  TrackTable tracks;

  // A track's updates never go back in time. After a rewind, those of tracks with a lower id than
  // `published_ids` are moved on to `published_s`.
  double published_s = -kNever;
  std::uint64_t published_ids = 0;
};

}  // namespace radartrack
