#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/core/tracking/event.h"
#include "radartrack/core/tracking/track_filter.h"

namespace radartrack::client {

// Which of a scene's past updates or events are wanted: those that meet every condition given.
struct HistoryQuery {
  std::string scene = "default";
  bool events = false;  // Whether events are wanted, and not updates.
  std::vector<std::uint64_t> track_ids;
  // These four are for updates only.
  std::optional<std::uint32_t> mmsi;
  std::optional<std::uint32_t> mode_s;
  std::optional<std::uint32_t> mode_a;
  std::string callsign;
  std::optional<double> from_time_s;
  std::optional<double> to_time_s;
  std::optional<Region> region;
  std::string name;             // Of the events' zone or line.
  std::uint32_t page_size = 0;  // By default, the most that the server gives.
  std::string page_token;       // The `next_page_token` of the page before.
};

// A page may be empty, and yet not be the last.
struct HistoryPage {
  std::vector<TrackUpdate> updates;
  std::vector<SceneEvent> events;
  std::string next_page_token;         // Empty on the last page.
  std::optional<double> begin_time_s;  // From when history is held, if any is.
  bool from_first_update = false;      // Whether that is from the scene's very start.
  bool thinned = false;                // Whether anything is missing from the page's stretch.
};

}  // namespace radartrack::client
