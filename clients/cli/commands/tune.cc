#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/arguments/scene_flags.h"
#include "radartrack/clients/cli/logs/log_input.h"
#include "radartrack/clients/cli/output/console.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/core/evaluation/tuner.h"
#include "radartrack/core/formats/extension.h"
#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::cli {
namespace {

std::string DescribeTuning(const Tuning& tuning) {
  constexpr std::string_view kRow = "{:<23}{:>9}{:>10}{:>9}  {}\n";
  std::string text = fmt::format(kRow, "key", "was", "estimate", "samples", "of");
  for (const TunedValue& value : tuning.values) {
    text += fmt::format(kRow, value.key, fmt::format("{:.4g}", value.before), value.after,
                        value.samples, value.sensor ? "sensor " + *value.sensor : "tracker");
  }
  for (const Finding& finding : tuning.findings) text += "\n" + finding.message;
  return text;
}

class TuneCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    logs_.Declare(flags);
    scene_.Declare(flags);
    flags
        .Add(
            "--max-plots", "N", max_plots_,
            fmt::format("How many plots to hold in memory and tune from (default: {})", max_plots_))
        ->check(Within(1, 1e9));
    DeclareOutput(flags, output_path_, "the tuned scene.toml");
  }

  void Run() override {
    LogInput log(logs_);
    const SceneConfig start = scene_.Load(log).value_or(SceneConfig{});
    RequireNameOf({"toml"}, output_path_);
    OutputFile output(output_path_, scene_.InputPaths(logs_));
    const Tuning tuning = Tune(ReadInputs(log), start);
    output.stream() << FormatSceneToml(tuning.config);
    output.Close();
    if (!logs_.quiet) PrintNote(DescribeTuning(tuning));
  }

 private:
  std::vector<Input> ReadInputs(LogInput& log) const {
    std::vector<Input> inputs;
    std::uint64_t plots = 0;
    for (Input input; log.Next(input);) {
      if (std::holds_alternative<Plot>(input) && ++plots > max_plots_) {
        PrintWarning(
            fmt::format("tuning from the first {} only; --from and --max-plots choose others",
                        Counted(max_plots_, "plots")));
        break;
      }
      inputs.push_back(input);
    }
    log.PrintSummary();
    return inputs;
  }

  LogFlags logs_;
  SceneFlags scene_;
  std::uint64_t max_plots_ = 500'000;
  std::string output_path_;
};

const Registration<TuneCommand> kTuneCommand(
    {.name = "tune",
     .summary =
         "Estimate sensors' biases and noise, and targets' manoeuvres, from a log with no truth",
     .examples = "radartrack tune recording.ast -o scene.toml\n"
                 "radartrack tune plots.csv --config scene.toml -o tuned.toml"});

}  // namespace
}  // namespace radartrack::cli
