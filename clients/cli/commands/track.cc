#include "radartrack/clients/cli/frame/command.h"
#include "radartrack/clients/cli/frame/log_input.h"
#include "radartrack/clients/cli/frame/output_file.h"
#include "radartrack/clients/cli/frame/report_page.h"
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
    flags.Add("--report", "FILE", page_path_,
              "Also write an HTML page that plays the run on a scope");
    scene_.Declare(flags);
    logs_.Declare(flags);
  }

  void Run() override {
    LogInput input(logs_);
    OutputFile output(output_path_, scene_.InputPaths(logs_));
    const auto writer =
        MakeTrackWriter(ChooseTrackFormat(format_, output_path_), output.stream(), PrintWarning);
    input.OnWait([&] { writer->Flush(); });

    TrackingReport report(input);
    std::optional<ReportPage> page = OpenPage();
    const auto on_update = [&](const TrackUpdate& update) {
      if (page) page->OnUpdate(update);
      if (tentative_ || update.ever_confirmed) writer->Write(update);
    };
    const auto on_notice = [&](const Notice& notice) {
      if (page) page->OnNotice(notice);
      report.OnNotice(notice);
    };
    const auto tracker = scene_.StartTracker(input, {on_update, on_notice, tentative_ || page});
    FeedTracker(input, *tracker, report, [&](const Plot&) {
      if (page) page->Observe(*tracker);
    });

    input.PrintSummary();
    report.Finish(tracker->Status().counters);
    writer->Finish();
    output.Close();
    if (page) page->Write(input, tracker->Status());
  }

 private:
  std::optional<ReportPage> OpenPage() const {
    if (page_path_.empty()) return std::nullopt;
    return std::make_optional<ReportPage>(page_path_, output_path_, scene_.InputPaths(logs_));
  }

  LogFlags logs_;
  SceneFlags scene_;
  std::string output_path_;
  std::string page_path_;
  std::optional<TrackFormat> format_;
  bool tentative_ = false;
};

const Registration<TrackCommand> kTrackCommand(
    {.name = "track",
     .summary = "Track the targets in a log, with no server",
     .examples = "radartrack track recording.ast -o tracks.csv --report page.html\n"
                 "radartrack track north.pcap south.pcap --config scene.toml -o tracks.geojson\n"
                 "radartrack track export.csv --column range=RHO:nm --from 08:10 --to 08:20"});

}  // namespace
}  // namespace radartrack::cli
