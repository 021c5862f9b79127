#include <fmt/core.h>

#include <array>

#include "radartrack/clients/cli/output/console.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/clients/cli/remote/server_command.h"
#include "radartrack/core/formats/scene_toml.h"

namespace radartrack::cli {
namespace {

enum class SceneAction : std::uint8_t { kList, kCreate, kDelete };
constexpr auto kSceneActionNames = std::to_array<std::string_view>({"list", "create", "delete"});

void WriteSceneList(const std::vector<client::SceneInfo>& scenes) {
  constexpr std::string_view kLayout = "{:<24} {:>8} {:>12} {:>11}  {}\n";
  OutputFile output("-");
  output.stream() << fmt::format(kLayout, "scene", "tracks", "plots", "subscribers", "state");
  for (const client::SceneInfo& scene : scenes) {
    const SceneCounters& counters = scene.status.counters;
    const std::string& trouble = scene.set_aside_reason;
    output.stream() << Printable(
        fmt::format(kLayout, scene.name, counters.tracks_confirmed + counters.tracks_coasting,
                    counters.plots_accepted, scene.subscribers,
                    trouble.empty() ? "running" : "set aside: " + trouble));
  }
  output.Close();
}

class ScenesCommand : public ServerCommand {
  void DeclareOwn(Flags& flags) override {
    flags.AddChoice("ACTION", kSceneActionNames, action_,
                    "list, which is the default, create or delete");
    flags.Add("NAME", "", name_, "The scene to create, or to delete with its recording");
    flags.Add("--config", "FILE", config_path_, "The new scene's scene.toml");
  }

  void Talk() override {
    if (name_.empty() != (action_ == SceneAction::kList)) {
      throw UsageError("create and delete need a scene's name, and list takes none");
    }
    if (!config_path_.empty() && action_ != SceneAction::kCreate) {
      throw UsageError("--config goes with create");
    }
    const SceneConfig config = config_path_.empty() ? SceneConfig() : ReadSceneToml(config_path_);
    const client::Client client = Connect({});
    switch (action_) {
      case SceneAction::kList:
        return WriteSceneList(client.ListScenes());
      case SceneAction::kCreate:
        client.CreateScene(name_, config);
        return PrintNote(fmt::format("Created scene '{}'", name_));
      case SceneAction::kDelete:
        client.DeleteScene(name_);
        return PrintNote(fmt::format("Deleted scene '{}'", name_));
    }
  }

  SceneAction action_ = SceneAction::kList;
  std::string name_;
  std::string config_path_;
};

const Registration<ScenesCommand> kScenesCommand(
    {.name = "scenes",
     .summary = "List, create or delete a server's scenes",
     .examples = "radartrack scenes --server 127.0.0.1:50051\n"
                 "radartrack scenes create harbour --config harbour.toml\n"
                 "radartrack scenes delete harbour"});

}  // namespace
}  // namespace radartrack::cli
