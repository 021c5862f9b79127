#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/logs/log_input.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/core/formats/plots/plot_writer.h"

namespace radartrack::cli {
namespace {

// It is the one part of a pose that has no column.
bool HasHeight(const SensorPose& pose) {
  const auto* site = std::get_if<GeodeticPoint>(&pose.position);
  return (site != nullptr ? site->height_m : std::get<Vector3>(pose.position).z) != 0;
}

class ConvertCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    DeclareOutput(flags, output_path_, "the plots");
    flags.AddChoice("--format", kPlotFormatNames, format_,
                    "How to write them (default: by the output's extension, or csv)");
    logs_.Declare(flags);
  }

  void Run() override {
    LogInput input(logs_);
    PlotFields columns;
    for (const auto& log : input.logs()) columns.Merge(log->Fields());
    const PlotFormat format = ChoosePlotFormat(format_, output_path_);
    OutputFile output(output_path_, logs_.paths);
    const auto writer = MakePlotWriter(format, columns, output.stream());
    input.OnWait([&] { writer->Flush(); });

    bool places_sensors = false;
    for (Input next; input.Next(next);) {
      if (!std::holds_alternative<EndOfLog>(next)) writer->Write(next);
      const auto* report = std::get_if<SensorReport>(&next);
      const auto* pose = std::get_if<SensorPose>(&next);
      places_sensors |= (pose && HasHeight(*pose)) || (report && report->site);
    }
    writer->Flush();
    output.Close();

    if (places_sensors && format == PlotFormat::kCsv) {
      PrintWarning("the log says where its sensors are, which CSV cannot hold; --format jsonl can");
    }
    input.PrintSummary();
  }

 private:
  LogFlags logs_;
  std::string output_path_;
  std::optional<PlotFormat> format_;
};

const Registration<ConvertCommand> kConvertCommand(
    {.name = "convert",
     .summary = "Write a log's plots as CSV, JSON Lines or ASTERIX",
     .examples = "radartrack convert recording.pcap.gz -o plots.csv\n"
                 "radartrack convert recording.ast --date 2023-05-02 --to +60 -o minute.jsonl"});

}  // namespace
}  // namespace radartrack::cli
