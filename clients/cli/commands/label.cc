#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/clients/cli/output/row_output.h"
#include "radartrack/clients/cli/remote/server_command.h"
#include "radartrack/clients/cli/remote/track_flags.h"
#include "radartrack/core/formats/tracks/update_table.h"

namespace radartrack::cli {
namespace {

class LabelCommand : public ServerCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Add("TRACK", "", track_id_, "The track's id")->required();
    flags.Add("KEY=VALUE", "", assignments_, "The labels to set. With none, the track's are shown");
    flags
        .AddParsed(
            "--remove", "KEY", [this](const std::string& key) { removed_.push_back(key); },
            "Remove this label; may be repeated")
        ->take_all();
    flags.Add("--scene", "NAME", scene_, "The track's scene (default: default)");
  }

  void Talk() override {
    Labels labels;
    for (const std::string& text : assignments_) {
      if (text.find('=') == std::string::npos) throw UsageError("'" + text + "' is not KEY=VALUE");
      const auto [key, value] = ParseLabel(text);
      labels[key] = value;
    }
    OutputFile output("-");
    RowOutput rows(output.stream());
    rows.stream() << LabelsJson(Connect({}).SetLabels(scene_, track_id_, labels, removed_)) << '\n';
    rows.Show();
    output.Close();
  }

  std::string scene_ = "default";
  std::uint64_t track_id_ = 0;
  std::vector<std::string> assignments_;
  std::vector<std::string> removed_;
};

const Registration<LabelCommand> kLabelCommand(
    {.name = "label",
     .summary = "Set or remove labels of a server's track, and show all that it has",
     .examples = "radartrack label 17 verdict=dinghy 'note=no lights' --scene harbour\n"
                 "radartrack label 17 --remove note"});

}  // namespace
}  // namespace radartrack::cli
