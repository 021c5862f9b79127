#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <sstream>
#include <utility>

#include "radartrack/clients/cli/output/console.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/clients/cli/remote/server_command.h"
#include "radartrack/clients/cli/remote/track_table.h"
#include "radartrack/clients/cpp/subscriber.h"
#include "radartrack/core/formats/tracks/status_names.h"
#include "radartrack/core/formats/tracks/track_writer.h"

namespace radartrack::cli {
namespace {

enum class WatchFormat : std::uint8_t { kTable, kCsv, kJsonLines };
constexpr auto kWatchFormatNames = std::to_array<std::string_view>({"table", "csv", "jsonl"});
constexpr std::chrono::milliseconds kWatchRefresh{500};

std::atomic<bool> watch_interrupted = false;

// Lets the last row be finished. If nobody is reading it, the alarm ends the program.
void InterruptWatch(int) {
  watch_interrupted = true;
  alarm(5);
}

TrackStatus ParseWatchedStatus(const std::string& text) {
  if (const auto status = ParseTrackStatus(text)) return *status;
  throw UsageError(fmt::format("'{}' is not {}", text, kTrackStatusChoices));
}

client::Region ParseWatchedRegion(std::string text) {
  std::ranges::replace(text, ',', ' ');
  std::istringstream numbers(text);
  client::Region region;
  auto& [low, high] = region;
  if (!(numbers >> low.x >> low.y >> high.x >> high.y) || !numbers.eof() || low.x > high.x ||
      low.y > high.y) {
    throw UsageError("give four numbers, the south-west corner first, such as 0,0,5000,8000");
  }
  return region;
}

class WatchCommand : public ServerCommand {
  void DeclareOwn(Flags& flags) override {
    client::TrackFilter& filter = options_.filter;
    flags.Add("--scene", "NAME", options_.scene, "The scene to watch (default: default)");
    flags.AddChoice("--format", kWatchFormatNames, format_,
                    "The picture as a table, which is the default, or a row for each update");
    flags.AddSwitch("--once", once_, "Show the present picture, and exit");
    flags.AddSwitch("--tentative", filter.include_tentative, "Also show unconfirmed tracks");
    flags.Add("--track", "ID", filter.track_ids, "Only this track; may be repeated");
    flags
        .AddParsed(
            "--status", "STATUS",
            [&filter](const auto& text) { filter.statuses.push_back(ParseWatchedStatus(text)); },
            "Only tracks with this status; may be repeated")
        ->take_all();
    flags.AddParsed(
        "--region", "X0,Y0,X1,Y1",
        [&filter](const auto& text) { filter.region = ParseWatchedRegion(text); },
        "Only tracks in this rectangle, in metres");
    flags.Add("--max-rate", "HZ", options_.max_rate_hz, "The most updates a second for a track")
        ->check(Within(0.001, 1e6));
    flags.AddSwitch("--lossless", options_.lossless,
                    "Fail on falling behind, rather than skip to each track's latest update");
  }

  void Talk() override {
    OutputFile output("-");
    if (format_ == WatchFormat::kTable) {
      ShowTables(output.stream());
    } else {
      WriteRows(output.stream());
    }
    output.Close();
  }

  void ShowTables(std::ostream& stream) const {
    TrackTable table(stream, !once_);
    const std::string title = fmt::format("Scene '{}' on {}", options_.scene, address());
    Follow(options_, !table.redraws(), [&](const client::Subscriber& subscriber) {
      const bool stale = table.redraws() && !subscriber.Connected();
      table.Show(stale ? title + " (CONNECTION LOST)" : title, subscriber.Picture());
    });
  }

  void WriteRows(std::ostream& stream) const {
    // A terminal would obey what a callsign holds. A file or a pipe is given it as it is.
    std::ostringstream for_terminal;
    const auto show = [&] {
      stream << Printable(for_terminal.str()) << std::flush;
      for_terminal.str({});
    };
    const auto writer =
        MakeTrackWriter(format_ == WatchFormat::kCsv ? TrackFormat::kCsv : TrackFormat::kJsonLines,
                        isatty(STDOUT_FILENO) == 1 ? for_terminal : stream);
    WarningLimiter warnings;
    bool started = false;
    client::SubscriberOptions options = options_;
    options.on_changes = [&](const client::Changes& changes) {
      if (once_ && !changes.snapshot) return;
      if (std::exchange(started, true) && changes.snapshot_start) {
        PrintWarning("could not resume, so a new picture starts here");
      }
      if (changes.conflated && options_.max_rate_hz == 0) {
        warnings.Warn("skips", "fell behind, and skipped to each track's latest update");
      }
      for (const TrackUpdate& update : changes.updates) writer->Write(update);
      writer->Flush();
      show();
      for (const std::uint64_t id : changes.left_track_ids) {
        PrintNote(fmt::format("track {} left the filter", id));
      }
    };
    Follow(options, true, [](const client::Subscriber&) {});
    writer->Finish();
    show();
  }

  // Calls `refresh` now and then, until a signal comes.
  void Follow(const client::SubscriberOptions& options, bool announce,
              const std::function<void(const client::Subscriber&)>& refresh) const {
    const auto on_disconnect = [announce](const client::Error& error) {
      if (announce) PrintWarning(fmt::format("{}; reconnecting", error.what()));
    };
    const client::Subscriber subscriber(Connect({.on_disconnect = on_disconnect}), options);
    subscriber.CatchUp();
    for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, InterruptWatch);
    if (announce && !once_) PrintNote(fmt::format("Watching scene '{}'", options.scene));
    refresh(subscriber);
    while (!once_ && !watch_interrupted) {
      subscriber.Wait(kWatchRefresh);
      refresh(subscriber);
    }
  }

  client::SubscriberOptions options_;
  WatchFormat format_ = WatchFormat::kTable;
  bool once_ = false;
};

const Registration<WatchCommand> kWatchCommand(
    {.name = "watch",
     .summary = "Show a server's tracks as they change",
     .examples = "radartrack watch --server 127.0.0.1:50051\n"
                 "radartrack watch --format jsonl --region=-20000,-20000,20000,20000"});

}  // namespace
}  // namespace radartrack::cli
