#include <fmt/core.h>

#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/clients/cli/output/row_output.h"
#include "radartrack/clients/cli/remote/server_command.h"
#include "radartrack/clients/cli/remote/track_flags.h"
#include "radartrack/core/formats/plots/codes.h"
#include "radartrack/core/formats/text/numbers.h"
#include "radartrack/core/formats/text/times.h"
#include "radartrack/core/formats/text/wording.h"
#include "radartrack/core/formats/tracks/event_writer.h"
#include "radartrack/core/formats/tracks/track_writer.h"

namespace radartrack::cli {
namespace {

// A time on the scene's clock, or one that is some seconds before the scene's latest.
struct PastTime {
  static PastTime Parse(const std::string& text) {
    if (const auto time_s = ParseDateTime(text)) return {*time_s};
    const bool before_now = text.starts_with("now-");
    if (const auto time_s = ParseNumber(text.substr(before_now ? 4 : 0)))
      return {*time_s, before_now};
    throw UsageError(fmt::format("'{}' is not a time_s, a date and time, or now-SECONDS", text));
  }

  double Resolve(const client::Client& client, const std::string& scene) const {
    return before_now ? client.GetScene(scene).status.time_s.value_or(0) - seconds : seconds;
  }

  double seconds = 0;
  bool before_now = false;
};

class HistoryCommand : public ServerCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Add("--scene", "NAME", query_.scene, "The scene (default: default)");
    flags.Add("--track", "ID", query_.track_ids, "Only this track; may be repeated");
    DeclareCode(flags, "--mmsi", PlotField::kMmsi, query_.mmsi, "Only the ship with this MMSI");
    DeclareCode(flags, "--mode-s", PlotField::kModeS, query_.mode_s,
                "Only this address, in hexadecimal");
    DeclareCode(flags, "--mode-a", PlotField::kModeA, query_.mode_a, "Only this code, in octal");
    flags.Add("--callsign", "TEXT", query_.callsign, "Only this callsign");
    flags.AddParsed(
        "--from", "TIME", [this](const auto& text) { from_ = PastTime::Parse(text); },
        "Start here: a time_s, a date and time, or now-SECONDS on the scene's clock");
    flags.AddParsed(
        "--to", "TIME", [this](const auto& text) { to_ = PastTime::Parse(text); }, "End here");
    DeclareRegion(flags, query_.region);
    flags.AddSwitch("--events", query_.events, "Give the events, and not the updates");
    flags.Add("--name", "NAME", query_.name, "Only the events of this zone or line");
    DeclareOutput(flags, output_path_, "the history");
    flags.AddChoice("--format", kTrackFormatNames, format_,
                    "How to write it (default: by the output's extension, or csv)");
  }

  static void DeclareCode(Flags& flags, const std::string& flag, PlotField field,
                          std::optional<std::uint32_t>& code, const std::string& help) {
    const auto parse = [field, &code](const std::string& text) {
      code = ParseCode(field, text);
      if (!code) throw UsageError(fmt::format("'{}' must be {}", text, RuleOfCode(field)));
    };
    flags.AddParsed(flag, "CODE", parse, help);
  }

  void Talk() override {
    const TrackFormat format = ChooseTrackFormat(format_, output_path_);
    if (query_.events && format != TrackFormat::kCsv && format != TrackFormat::kJsonLines) {
      throw UsageError("events are written as csv or jsonl");
    }
    const client::Client client = Connect({});
    if (from_) query_.from_time_s = from_->Resolve(client, query_.scene);
    if (to_) query_.to_time_s = to_->Resolve(client, query_.scene);
    OutputFile output(output_path_);
    RowOutput rows(output.stream(), output_path_.empty() || output_path_ == "-");
    if (query_.events) {
      EventWriter writer(rows.stream(), format == TrackFormat::kJsonLines);
      WritePages(client, &client::HistoryPage::events, writer, rows);
    } else {
      const auto writer = MakeTrackWriter(format, rows.stream(), PrintWarning);
      WritePages(client, &client::HistoryPage::updates, *writer, rows);
      writer->Finish();
    }
    rows.Show();
    output.Close();
  }

  void WritePages(const client::Client& client, auto items, auto& writer, RowOutput& rows) {
    client::HistoryPage page;
    std::uint64_t count = 0;
    bool thinned = false;
    do {
      page = client.GetHistory(query_);
      for (const auto& item : page.*items) writer.Write(item);
      writer.Flush();
      rows.Show();
      count += (page.*items).size();
      thinned |= page.thinned;
      query_.page_token = page.next_page_token;
    } while (!query_.page_token.empty());

    if (thinned)
      PrintWarning("some of this history is missing, because the server could not keep it");
    const std::string begins =
        page.begin_time_s ? fmt::format("the scene's history begins at time_s {} ({})",
                                        *page.begin_time_s, DescribeTime(*page.begin_time_s))
                          : "the scene has no history";
    if (!page.from_first_update &&
        !(query_.from_time_s && page.begin_time_s && *query_.from_time_s >= *page.begin_time_s)) {
      PrintWarning(begins + "; what came before is not held");
    } else {
      PrintNote(fmt::format("Found {}; {}", Counted(count, query_.events ? "events" : "updates"),
                            begins));
    }
  }

  client::HistoryQuery query_;
  std::optional<PastTime> from_;
  std::optional<PastTime> to_;
  std::string output_path_;
  std::optional<TrackFormat> format_;
};

const Registration<HistoryCommand> kHistoryCommand(
    {.name = "history",
     .summary = "Give a server's past updates or events, as they were published",
     .examples = "radartrack history --track 17 --from now-600\n"
                 "radartrack history --mmsi 235000001 -o voyage.kml\n"
                 "radartrack history --events --name basin --from 2024-02-01T08:00:00Z"});

}  // namespace
}  // namespace radartrack::cli
