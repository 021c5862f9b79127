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
#include "radartrack/clients/cli/output/row_output.h"
#include "radartrack/clients/cli/remote/server_command.h"
#include "radartrack/clients/cli/remote/track_flags.h"
#include "radartrack/clients/cli/remote/track_table.h"
#include "radartrack/clients/cpp/event_subscriber.h"
#include "radartrack/clients/cpp/subscriber.h"
#include "radartrack/core/formats/tracks/event_writer.h"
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

void WarnOfOutage(const client::Error& error) {
  PrintWarning(fmt::format("{}; reconnecting", error.what()));
}

TrackStatus ParseWatchedStatus(const std::string& text) {
  if (const auto status = ParseTrackStatus(text)) return *status;
  throw UsageError(fmt::format("'{}' is not {}", text, kTrackStatusChoices));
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
    DeclareRegion(flags, filter.region);
    flags
        .AddParsed(
            "--label", "KEY[=VALUE]",
            [&filter](const auto& text) { filter.labels.insert(ParseLabel(text)); },
            "Only tracks with this label; may be repeated")
        ->take_all();
    flags.AddSwitch("--events", events_,
                    "Show the events of zones, lines and approaches, as CSV or JSON Lines");
    flags.AddSwitch("--from-start", from_start_,
                    "Begin with the oldest event that the server holds");
    flags.Add("--max-rate", "HZ", options_.max_rate_hz, "The most updates a second for a track")
        ->check(Within(0.001, 1e6));
    flags.AddSwitch("--brief", options_.brief,
                    "Get only times, ids, statuses, positions, velocities and identities");
    flags.AddSwitch("--gzip", options_.gzip,
                    "Have the server compress what it sends, for a thin link");
    flags.AddSwitch("--lossless", options_.lossless,
                    "Fail on falling behind, rather than skip to each track's latest update");
  }

  void Talk() override {
    OutputFile output("-");
    if (from_start_ && !events_) throw UsageError("--from-start needs --events");
    if (events_) {
      WriteEvents(output.stream());
    } else if (format_ == WatchFormat::kTable) {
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
    RowOutput rows(stream);
    const TrackFormat format =
        format_ == WatchFormat::kCsv ? TrackFormat::kCsv : TrackFormat::kJsonLines;
    const auto writer = options_.brief ? MakeBriefWriter(format, rows.stream())
                                       : MakeTrackWriter(format, rows.stream());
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
      rows.Show();
      for (const std::uint64_t id : changes.left_track_ids) {
        PrintNote(fmt::format("track {} left the filter", id));
      }
    };
    Follow(options, true, [](const client::Subscriber&) {});
    writer->Finish();
    rows.Show();
  }

  // With --once it gives the events so far.
  void WriteEvents(std::ostream& stream) const {
    if (options_.filter != TrackFilter() || options_.max_rate_hz != 0) {
      throw UsageError(
          "--events shows every event; `radartrack history --events` can choose among them");
    }
    RowOutput rows(stream);
    EventWriter writer(rows.stream(), format_ == WatchFormat::kJsonLines);
    const auto write = [&](std::span<const SceneEvent> events, const client::EventCursor&) {
      for (const SceneEvent& event : events) writer.Write(event);
      writer.Flush();
      rows.Show();
    };
    const client::Client client = Connect({.on_disconnect = WarnOfOutage});
    const std::uint64_t latest = once_ ? client.GetScene(options_.scene).status.event_sequence : 0;
    write({}, {});
    const client::EventSubscriber subscriber(
        client, {.scene = options_.scene, .from_start = from_start_ || once_, .on_events = write});
    subscriber.CatchUp(latest);
    for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, InterruptWatch);
    if (!once_) PrintNote(fmt::format("Watching the events of scene '{}'", options_.scene));
    while (!once_ && !watch_interrupted) subscriber.Wait(kWatchRefresh);
  }

  // Calls `refresh` now and then, until a signal comes.
  void Follow(const client::SubscriberOptions& options, bool announce,
              const std::function<void(const client::Subscriber&)>& refresh) const {
    const auto on_disconnect = [announce](const client::Error& error) {
      if (announce) WarnOfOutage(error);
    };
    const client::Subscriber subscriber(Connect({.on_disconnect = on_disconnect}), options);
    for (const auto deadline = std::chrono::steady_clock::now() + Timeout();
         !subscriber.Connected();) {
      if (std::chrono::steady_clock::now() > deadline) {
        throw CommandError(ExitCode::kUnavailable,
                           fmt::format("{} gave no picture of scene '{}' within --timeout",
                                       address(), options.scene));
      }
      subscriber.Wait(std::chrono::milliseconds(5));
    }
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
  bool events_ = false;
  bool from_start_ = false;
};

const Registration<WatchCommand> kWatchCommand(
    {.name = "watch",
     .summary = "Show a server's tracks as they change",
     .examples = "radartrack watch --server 127.0.0.1:50051\n"
                 "radartrack watch --format jsonl --region=-20000,-20000,20000,20000\n"
                 "radartrack watch --events --scene harbour"});

}  // namespace
}  // namespace radartrack::cli
