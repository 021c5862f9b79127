#include <fmt/core.h>

#include <algorithm>

#include "radartrack/clients/cli/output/console.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/clients/cli/remote/server_command.h"
#include "radartrack/clients/cli/reports/sensor_summary.h"
#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::cli {
namespace {

// The settings as a file to edit, under the sensors' figures as comments.
void WriteRunningScene(const client::SceneInfo& scene) {
  OutputFile output("-");
  for (const std::string& line : SummariseSensors(scene.status)) {
    output.stream() << AsComment(line);
  }
  output.stream() << '\n' << FormatSceneToml(scene.config);
  output.Close();
}

// Listing one sensor ends the discovery of others, which is easy to overlook.
void WarnOfShutOutSensors(const SceneStatus& before, const SceneConfig& config) {
  if (config.tracker.discover_sensors.value_or(config.sensors.empty())) return;
  for (const SensorStatus& sensor : before.sensors) {
    const std::string& id = sensor.config.id;
    if (std::ranges::count(config.sensors, id, &SensorConfig::id) > 0) continue;
    PrintWarning(
        fmt::format("{} is not listed, so its plots are refused from now on", SensorName(id)));
  }
}

class AdjustCommand : public ServerCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Add("--scene", "NAME", scene_, "The scene (default: default)");
    flags.Add("-c,--config", "FILE", config_path_, "All of its new settings, in TOML");
    flags.AddSwitch("--show", show_, "Print its settings and its sensors' figures instead");
  }

  void Talk() override {
    if (config_path_.empty() != show_) throw UsageError("give either --config or --show");
    if (show_) return WriteRunningScene(Connect({}).GetScene(scene_));
    const SceneConfig config = ReadSceneToml(config_path_);
    const client::Client client = Connect({});
    const SceneStatus before = client.GetScene(scene_).status;
    const SceneCounters now = client.AdjustScene(scene_, config).status.counters;
    WarnOfShutOutSensors(before, config);
    PrintNote(fmt::format("Adjusted scene '{}', which goes on with {}", scene_,
                          Counted(now.tracks_confirmed + now.tracks_coasting, "tracks")));
  }

  std::string scene_ = "default";
  std::string config_path_;
  bool show_ = false;
};

const Registration<AdjustCommand> kAdjustCommand(
    {.name = "adjust",
     .summary = "Change a running scene's settings, and keep its tracks",
     .examples = "radartrack adjust --scene harbour --show > harbour.toml\n"
                 "radartrack adjust --scene harbour --config harbour.toml"});

}  // namespace
}  // namespace radartrack::cli
