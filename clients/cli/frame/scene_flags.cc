#include "radartrack/clients/cli/frame/scene_flags.h"

#include <algorithm>

#include "radartrack/clients/cli/frame/command.h"
#include "radartrack/core/formats/scene_toml.h"

namespace radartrack::cli {

void SceneFlags::Declare(Flags& flags) {
  flags.Add("-c,--config", "FILE", config_path,
            "The scene's settings, in TOML (default: estimated from the log)");
  flags.AddChoice("--motion", kMotionNames, motion, "What the targets are");
  flags.AddChoice("--filter", kFilterKindNames, filter, "Each track's filter");
  flags
      .Add("--reorder-window", "SECONDS", reorder_window_s,
           "How far out of order a plot may be and still be tracked")
      .Within(0, 3600);
}

std::optional<SceneConfig> SceneFlags::Load(const LogInput& input) const {
  if (config_path == "-" && std::ranges::count(input.flags().paths, "-") > 0) {
    throw UsageError("standard input cannot be both the log and the configuration");
  }
  std::optional<SceneConfig> config = input.recorded_config();
  if (!config_path.empty()) config = ReadSceneToml(config_path);
  if (!config && (motion || filter || reorder_window_s)) config.emplace();
  if (motion) config->tracker.motion = motion;
  if (filter) config->tracker.filter = *filter;
  if (reorder_window_s) config->tracker.reorder_window_s = reorder_window_s;
  return config;
}

std::vector<std::string> SceneFlags::InputPaths(const LogFlags& logs) const {
  std::vector<std::string> paths = logs.paths;
  if (!config_path.empty()) paths.push_back(config_path);
  return paths;
}

}  // namespace radartrack::cli
