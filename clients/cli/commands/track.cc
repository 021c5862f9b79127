#include <fmt/core.h>

#include <filesystem>
#include <map>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/arguments/scene_flags.h"
#include "radartrack/clients/cli/background/background_writer.h"
#include "radartrack/clients/cli/logs/log_input.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/clients/cli/reports/report_page.h"
#include "radartrack/clients/cli/reports/tracking_report.h"
#include "radartrack/clients/cli/smoothing/track_twice.h"
#include "radartrack/core/formats/extension.h"
#include "radartrack/core/formats/tracks/assignment_csv.h"
#include "radartrack/core/formats/tracks/event_writer.h"
#include "radartrack/core/formats/tracks/summary_csv.h"
#include "radartrack/core/formats/tracks/track_writer.h"
#include "radartrack/core/smoothing/smoother.h"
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
    flags.AddSwitch("--smooth", smooth_, "Revise each track in the light of its later plots");
    flags.Add("--assignments", "FILE", assignments_path_,
              "Also write a CSV row for each plot: its fate, its track and the reason");
    flags.Add("--summary", "FILE", summary_path_,
              "Also write a CSV row for each track: its span, identity, path, speeds and ending");
    flags.Add("--events", "FILE", events_path_,
              "Also write a CSV row for each event of the scene's zones, lines and approaches");
    flags.Add("--report", "FILE", page_path_,
              "Also write an HTML page that plays the run on a scope");
    flags.Add("--map", "FILE", map_path_, "GeoJSON to draw under that page's traffic");
    scene_.Declare(flags);
    logs_.Declare(flags);
  }

  void Run() override {
    if (!map_path_.empty() && page_path_.empty()) {
      throw UsageError("--map is drawn on the page of --report, so it needs that too");
    }
    if (map_path_ == "-") throw UsageError("--map needs a file, not standard input");
    RequireNameOf({"html"}, page_path_);
    const TrackFormat format = ChooseTrackFormat(format_, output_path_);
    LogInput input(logs_);
    OutputFile output(output_path_, InputPaths());
    auto writer = MakeTrackWriter(format, output.stream(), PrintWarning);
    // The writers of maps warn, and warnings must keep their order.
    if (format == TrackFormat::kCsv || format == TrackFormat::kJsonLines)
      writer = WriteInBackground(std::move(writer));
    input.OnWait([&] {
      writer->Flush();
      if (events_) events_->Flush();
    });
    input.ReadInBackground();

    TrackingReport report(input);
    if (!page_path_.empty()) page_.emplace(page_path_, map_path_, output_path_, InputPaths());
    if (!summary_path_.empty()) summary_.emplace(OpenTable("--summary", summary_path_));
    const auto on_update = [&](const TrackUpdate& update) {
      if (page_) page_->recording().Add(update);
      if (!tentative_ && !update.ever_confirmed) return;
      writer->Write(update);
      if (summary_) summary_->Add(update);
    };
    const auto on_notice = [&](const Notice& notice) {
      if (page_) page_->summary().Add(notice);
      report.OnNotice(notice);
    };
    TrackerOutput results{on_update, on_notice, tentative_ || page_};
    if (!assignments_path_.empty()) {
      assignments_.emplace(OpenTable("--assignments", assignments_path_));
      results.on_fate = [&](const PlotFate& plot) { assignments_->Write(plot); };
    }
    if (!events_path_.empty()) events_.emplace(OpenTable("--events", events_path_));
    results.on_event = [&](const SceneEvent& event) {
      if (events_) events_->Write(event);
    };
    if (input.recording() != nullptr && logs_.window.from) {
      PrintWarning(
          "--from tracks the recorded plots afresh, so these track ids are new, and are not those "
          "that the server published; `radartrack history` gives those");
    }
    const SceneStatus status = Track(input, results, report);
    if (events_) events_->Flush();
    if (events_ && status.event_sequence == 0 && status.zones.empty() && status.lines.empty()) {
      PrintWarning(
          "there were no events; a --config file's [[zone]], [[line]] and [approach] raise them");
    }
    if (assignments_) assignments_->Flush();
    if (summary_) summary_->Finish();
    for (auto& [place, file] : tables_) file.Close();

    input.PrintSummary();
    report.Finish(status);
    writer->Finish();
    output.Close();
    if (page_) page_->Write(input, status, smooth_);
  }

 private:
  SceneStatus Track(LogInput& input, TrackerOutput output, TrackingReport& report) {
    std::optional<Smoother> smoother;
    if (smooth_) output = smoother.emplace(output).TrackerSide();
    if (page_) output = page_->recording().Follow(output);
    const auto after_plot = [&](const Tracker& tracker) {
      if (page_) page_->recording().Observe(tracker);
    };
    if (smoother) {
      SceneStatus status = TrackTwice(input, scene_, output, report, after_plot);
      smoother->Finish();
      return status;
    }
    const auto tracker = scene_.StartTracker(input, output);
    FeedTracker(input, *tracker, report, [&](const Plot&) { after_plot(*tracker); });
    return tracker->Status();
  }

  // Opens a CSV that is written beside the tracks.
  std::ostream& OpenTable(std::string_view flag, const std::string& path) {
    const auto place = [](const std::string& name) {
      return name.empty() || name == "-"
                 ? "-"
                 : std::filesystem::weakly_canonical(std::filesystem::absolute(name));
    };
    if (place(path) == place(output_path_) || tables_.contains(place(path)) ||
        (!page_path_.empty() && place(path) == place(page_path_))) {
      throw UsageError(fmt::format(
          "{} needs a file of its own, apart from the tracks and the other outputs", flag));
    }
    RequireNameOf({"csv"}, path);
    return tables_.try_emplace(place(path), path, InputPaths()).first->second.stream();
  }

  std::vector<std::string> InputPaths() const {
    std::vector<std::string> paths = scene_.InputPaths(logs_);
    if (!map_path_.empty()) paths.push_back(map_path_);
    return paths;
  }

  LogFlags logs_;
  SceneFlags scene_;
  std::string output_path_;
  std::string assignments_path_;
  std::string summary_path_;
  std::string events_path_;
  std::string page_path_;
  std::string map_path_;
  std::optional<TrackFormat> format_;
  bool tentative_ = false;
  bool smooth_ = false;
  std::optional<ReportPage> page_;
  std::map<std::filesystem::path, OutputFile> tables_;
  std::optional<AssignmentCsvWriter> assignments_;
  std::optional<SummaryCsvWriter> summary_;
  std::optional<EventWriter> events_;
};

const Registration<TrackCommand> kTrackCommand(
    {.name = "track",
     .summary = "Track the targets in a log, with no server",
     .examples =
         "radartrack track recording.ast -o tracks.csv --report page.html\n"
         "radartrack track recording.ast --smooth --report page.html --map coast.geojson\n"
         "radartrack track north.pcap south.pcap --config scene.toml -o tracks.kml\n"
         "radartrack track candump.log --dbc ars408.dbc -o tracks.csv --summary summary.csv\n"
         "radartrack track export.csv --column range=RHO:nm --from 08:10 --to 08:20"});

}  // namespace
}  // namespace radartrack::cli
