#pragma once

#include <functional>

#include "radartrack/clients/cli/arguments/scene_flags.h"
#include "radartrack/clients/cli/logs/log_input.h"
#include "radartrack/clients/cli/reports/tracking_report.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack::cli {

// Tracks `input` once to learn its sensors, and again, into `output`, with what was learned in
// force from the start. `after_plot` is called in the second pass. Returns its last status.
SceneStatus TrackTwice(LogInput& input, const SceneFlags& scene, TrackerOutput output,
                       TrackingReport& report,
                       const std::function<void(const Tracker&)>& after_plot);

}  // namespace radartrack::cli
