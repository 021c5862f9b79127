#pragma once

#include <optional>
#include <string>
#include <vector>

#include "radartrack/clients/cli/frame/flags.h"
#include "radartrack/clients/cli/frame/log_input.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack::cli {

// --config, and the flags that override single keys of it.
struct SceneFlags {
  std::string config_path;
  std::optional<Motion> motion;
  std::optional<FilterKind> filter;
  std::optional<double> reorder_window_s;

  void Declare(Flags& flags);

  // The file, or else the configuration recorded in `input`, with the overrides applied. Nothing
  // if neither the command line nor the log says anything about the scene.
  std::optional<SceneConfig> Load(const LogInput& input) const;

  // Every file that the command reads, for OutputFile to protect.
  std::vector<std::string> InputPaths(const LogFlags& logs) const;
};

}  // namespace radartrack::cli
