#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/clients/cli/arguments/flags.h"
#include "radartrack/clients/cli/logs/log_input.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack::cli {

// --config, and the flags that override single keys of it.
struct SceneFlags {
  std::string config_path;
  std::optional<Motion> motion;
  std::optional<FilterKind> filter;
  std::optional<double> reorder_window_s;
  std::optional<double> max_lag_s;

  void Declare(Flags& flags);

  // The file, or else the configuration recorded in `input`, with the overrides applied. Nothing
  // if neither the command line nor the log says anything about the scene.
  std::optional<SceneConfig> Load(const LogInput& input) const;

  // Has `reconfigure` called wherever a recording's scene was reconfigured, with the overrides
  // applied, unless a file replaces its settings. These flags must outlive the reading.
  void FollowRecording(const LogInput& input,
                       std::function<void(const SceneConfig&)> reconfigure) const;
  // The same, wherever it was adjusted.
  void FollowAdjustments(const LogInput& input,
                         std::function<void(const SceneConfig&)> adjust) const;

  // A tracker for `input`, to be kept while that is read. Given a whole recording and no flags, it
  // does exactly what the server's did.
  std::unique_ptr<Tracker> StartTracker(const LogInput& input, TrackerOutput output) const;

  // Every file that the command reads, for OutputFile to protect.
  std::vector<std::string> InputPaths(const LogFlags& logs) const;

 private:
  bool HasOverrides(const LogFlags& logs) const;
  SceneConfig Override(SceneConfig config, const LogFlags& logs) const;
};

}  // namespace radartrack::cli
