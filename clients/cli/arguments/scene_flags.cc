#include "radartrack/clients/cli/arguments/scene_flags.h"

#include <algorithm>
#include <utility>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/server/storage/recording/recording_reader.h"

namespace radartrack::cli {

void SceneFlags::Declare(Flags& flags) {
  flags.Add("-c,--config", "FILE", config_path,
            "The scene's settings, in TOML (default: estimated from the log)");
  flags.AddChoice("--motion", kMotionNames, motion, "What the targets are");
  flags.AddChoice("--filter", kFilterKindNames, filter, "Each track's filter");
  flags
      .Add("--reorder-window", "SECONDS", reorder_window_s,
           "How far out of order a plot may be and still be tracked")
      ->check(Within(0, 3600));
  flags
      .Add("--max-lag", "SECONDS", max_lag_s,
           "How long to wait for a sensor whose plots trail the others'")
      ->check(Within(0, 3600));
}

std::optional<SceneConfig> SceneFlags::Load(const LogInput& input) const {
  if (config_path == "-" && std::ranges::count(input.flags().paths, "-") > 0) {
    throw UsageError("standard input cannot be both the log and the configuration");
  }
  if (!config_path.empty()) return Override(ReadSceneToml(config_path), input.flags());
  if (input.recording() != nullptr) return Override(input.recording()->config(), input.flags());
  return HasOverrides(input.flags()) ? std::optional(Override({}, input.flags())) : std::nullopt;
}

void SceneFlags::FollowRecording(const LogInput& input,
                                 std::function<void(const SceneConfig&)> reconfigure) const {
  if (input.recording() == nullptr || !config_path.empty()) return;
  input.recording()->OnReconfigure(
      [this, &input, apply = std::move(reconfigure)](const SceneConfig& config) {
        apply(Override(config, input.flags()));
      });
}

void SceneFlags::FollowAdjustments(const LogInput& input,
                                   std::function<void(const SceneConfig&)> adjust) const {
  if (input.recording() == nullptr || !config_path.empty()) return;
  input.recording()->OnAdjust([this, &input, apply = std::move(adjust)](const SceneConfig& config) {
    apply(Override(config, input.flags()));
  });
}

std::unique_ptr<Tracker> SceneFlags::StartTracker(const LogInput& input,
                                                  TrackerOutput output) const {
  const bool as_recorded = input.recording() != nullptr && config_path.empty() &&
                           !HasOverrides(input.flags()) && !input.flags().window.from;
  auto tracker = std::make_unique<Tracker>(
      as_recorded ? input.recording()->StartTracker(std::move(output))
                  : Tracker(Load(input).value_or(SceneConfig{}), std::move(output)));
  FollowRecording(input, [started = tracker.get()](const SceneConfig& config) {
    started->Reconfigure(config);
  });
  FollowAdjustments(
      input, [started = tracker.get()](const SceneConfig& config) { started->Adjust(config); });
  return tracker;
}

bool SceneFlags::HasOverrides(const LogFlags& logs) const {
  return motion || filter || reorder_window_s || max_lag_s || logs.options.table.scan_period_s;
}

SceneConfig SceneFlags::Override(SceneConfig config, const LogFlags& logs) const {
  if (const std::optional<double> period_s = logs.options.table.scan_period_s) {
    config.tracker.scan_period_s = period_s;
    for (SensorConfig& sensor : config.sensors) sensor.scan_period_s = period_s;
  }
  if (motion) config.tracker.motion = motion;
  if (filter) config.tracker.filter = *filter;
  if (reorder_window_s) config.tracker.reorder_window_s = reorder_window_s;
  if (max_lag_s) config.tracker.max_lag_s = max_lag_s;
  return config;
}

std::vector<std::string> SceneFlags::InputPaths(const LogFlags& logs) const {
  std::vector<std::string> paths = logs.paths;
  if (!config_path.empty()) paths.push_back(config_path);
  return paths;
}

}  // namespace radartrack::cli
