#pragma once

#include <optional>
#include <string>
#include <vector>

#include "radartrack/core/geometry/local_frame.h"
#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/tracks/track_table.h"

namespace radartrack {

// Sensors whose plots are fused, because they share a coordinate frame, and their tracks.
struct Network {
  // Among these are all the tracks that are being seen within `margin_m` of the point.
  std::span<const Slot> TracksAround(Vector2 point_m, double margin_m, const Settings& settings,
                                     std::vector<Slot>& found) const {
    return tracks.Around(point_m, margin_m + settings.motion.max_speed_mps * LongestScanS(sensors),
                         found);
  }

  std::string frame;              // As in TrackUpdate.
  std::optional<LocalFrame> map;  // Where the frame is on the Earth.
  std::vector<Sensor> sensors;
  TrackTable tracks;

  // A track's updates never go back in time. After a rewind, those of tracks with a lower id than
  // `published_ids` are moved on to `published_s`.
  double published_s = -kNever;
  std::uint64_t published_ids = 0;
};

}  // namespace radartrack
