#pragma once

#include <string>

#include "radartrack/core/tracking/event.h"
#include "radartrack/core/tracking/scene_status.h"
#include "radartrack/core/tracking/track_update.h"

// What the scope is told, live and in a report. server/scope/messages.js reads it, and gives the
// layout. The two always travel together, so this is no stored format. Numbers are rounded to what
// a display can show.
namespace radartrack {

void AppendUpdateJson(const TrackUpdate& update, std::string& out);
void AppendStatusJson(const SceneStatus& status, std::string& out);
void AppendEventJson(const SceneEvent& event, std::string& out);
// The plot must have a position.
void AppendPlotJson(const PlotFate& plot, std::string& out);
// The zones and the lines.
void AppendShapesJson(const SceneConfig& config, std::string& out);

template <typename Items, typename AppendItem>
void AppendJsonArray(const Items& items, const AppendItem& append_item, std::string& out) {
  out += '[';
  for (const auto& item : items) {
    append_item(item, out);
    out += ',';
  }
  if (out.back() == ',') out.pop_back();
  out += ']';
}

}  // namespace radartrack
