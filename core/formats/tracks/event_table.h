#pragma once

#include <optional>
#include <string_view>

#include "radartrack/core/formats/tracks/update_table.h"
#include "radartrack/core/tracking/event.h"

namespace radartrack {

// The one table of an event's columns, which is used as ForEachUpdateColumn is.
void ForEachEventColumn(const SceneEvent& event, auto& row) {
  const auto word = [](const auto& names, auto value) {
    return value ? names.at(static_cast<std::size_t>(*value)) : std::string_view();
  };
  row.Number("time_s", event.time_s, kEveryDigit);
  row.Text("event", word(kEventKindNames, std::optional(event.kind)));
  row.Text("name", event.name);
  row.Count("track_id", event.track_id);
  row.Count("other_track_id", event.other_track_id);
  row.Text("direction", word(kCrossingNames, event.direction));
  row.Text("reason", word(kEventReasonNames, event.reason));
  row.Number("x_m", event.position_m.x, kMetreDecimals);
  row.Number("y_m", event.position_m.y, kMetreDecimals);
  row.Number("latitude_deg", event.latitude_deg, kLatitudeDecimals);
  row.Number("longitude_deg", event.longitude_deg, kLatitudeDecimals);
  row.Number("duration_s", event.duration_s, kAgeDecimals);
  row.Number("distance_m", event.distance_m, kMetreDecimals);
  row.Number("closest_time_s", event.closest_time_s, kAgeDecimals);
  row.Count("sequence", event.sequence);
}

}  // namespace radartrack
