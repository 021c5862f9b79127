#include "radartrack/clients/cli/frame/command.h"
#include "radartrack/clients/cli/frame/log_input.h"
#include "radartrack/clients/cli/frame/output_file.h"
#include "radartrack/clients/cli/frame/scene_flags.h"
#include "radartrack/clients/cli/frame/tracking_report.h"
#include "radartrack/core/formats/tracks/track_writer.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack::cli {
namespace {

class TrackCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    DeclareOutput(flags, output_path_, "the tracks");
    flags.AddChoice("--format", kTrackFormatNames, format_,
                    "How to write them (default: by the output's extension, or csv)");
    flags.AddSwitch("--tentative", tentative_, "Write tentative tracks too");
    scene_.Declare(flags);
    logs_.Declare(flags);
  }

  void Run() override {
    LogInput input(logs_);
    const SceneConfig config = scene_.Load(input).value_or(SceneConfig{});
    OutputFile output(output_path_, scene_.InputPaths(logs_));
    const auto writer =
        MakeTrackWriter(ChooseTrackFormat(format_, output_path_), output.stream(), PrintWarning);
    input.OnWait([&] { writer->Flush(); });

    TrackingReport report(input);
    Tracker tracker(config, {.on_update = [&](const TrackUpdate& update) { writer->Write(update); },
                             .on_notice = [&](const Notice& notice) { report.OnNotice(notice); },
                             .tentative = tentative_});
    FeedTracker(input, tracker, report);

    input.PrintSummary();
    report.Finish(tracker.Status().counters);
    writer->Finish();
    output.Close();
  }

 private:
  LogFlags logs_;
  SceneFlags scene_;
  std::string output_path_;
  std::optional<TrackFormat> format_;
  bool tentative_ = false;
};

const Registration<TrackCommand> kTrackCommand(
    {.name = "track",
     .summary = "Track the targets in a log, with no server",
     .examples = "radartrack track recording.ast -o tracks.csv\n"
                 "radartrack track north.pcap south.pcap --config scene.toml -o tracks.geojson\n"
                 "radartrack track export.csv --column range=RHO:nm --from 08:10 --to 08:20"});

}  // namespace
}  // namespace radartrack::cli
