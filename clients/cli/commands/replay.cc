#include <fmt/core.h>

#include <memory>
#include <optional>

#include "radartrack/clients/cli/arguments/scene_flags.h"
#include "radartrack/clients/cli/logs/log_input.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/clients/cli/remote/log_sender.h"
#include "radartrack/clients/cli/remote/server_command.h"
#include "radartrack/clients/cli/reports/tracking_report.h"
#include "radartrack/core/formats/text/numbers.h"
#include "radartrack/core/formats/text/wording.h"
#include "radartrack/core/formats/tracks/track_writer.h"
#include "radartrack/server/storage/recording/recording_reader.h"

namespace radartrack::cli {
namespace {

constexpr std::uint32_t kYearS = 365 * 86400;

std::optional<double> ParseReplaySpeed(const std::string& text) {
  if (text == "max") return std::nullopt;
  const std::optional<double> speed = ParseNumber(text);
  if (!speed || *speed < 0.001 || *speed > 1e9) {
    throw UsageError(fmt::format("'{}' is neither max nor a number from 0.001 to 1e9", text));
  }
  return speed;
}

std::uint64_t PlotsGiven(const SceneCounters& counters) {
  return counters.plots_accepted + counters.plots_rejected + counters.plots_late;
}

// A recording's reconfiguration starts the sensors' counts afresh, so one may have fallen.
template <typename Counts>
void Subtract(const Counts& before, Counts& after,
              std::initializer_list<std::uint64_t Counts::*> counts) {
  for (const auto count : counts) {
    if (after.*count >= before.*count) after.*count -= before.*count;
  }
}

SceneStatus CountedSince(const SceneStatus& before, SceneStatus after) {
  Subtract(
      before.counters, after.counters,
      {&SceneCounters::plots_accepted, &SceneCounters::plots_rejected, &SceneCounters::plots_late,
       &SceneCounters::plots_degraded, &SceneCounters::tracks_total, &SceneCounters::clock_jumps});
  for (const auto fates : {&SceneCounters::plots_by_fate, &SceneCounters::tracks_withheld,
                           &SceneCounters::tracks_merged}) {
    for (std::size_t i = 0; i < kFateNames.size(); ++i) {
      std::uint64_t& count = (after.counters.*fates).counts[i];
      count -= std::min(count, (before.counters.*fates).counts[i]);
    }
  }
  for (SensorStatus& sensor : after.sensors) {
    for (const SensorStatus& earlier : before.sensors) {
      if (earlier.config.id != sensor.config.id) continue;
      Subtract(earlier, sensor,
               {&SensorStatus::plots, &SensorStatus::plots_late, &SensorStatus::plots_dropped,
                &SensorStatus::plots_suppressed});
    }
  }
  return after;
}

class ReplayCommand : public ServerCommand {
  void DeclareOwn(Flags& flags) override {
    log_flags_.Declare(flags);
    scene_flags_.Declare(flags);
    flags.Add("--scene", "NAME", scene_,
              "The scene, which is created if need be (default: default)");
    flags.AddParsed(
        "--speed", "FACTOR|max", [this](const auto& text) { speed_ = ParseReplaySpeed(text); },
        "How many times faster than real time (default: 1)");
    flags.AddSwitch("--live", live_,
                    "The log is a feed: send it as it comes, and let tracks age when it is silent");
    flags.Add("-o,--output", "FILE", output_path_,
              "Write every track update here; - is standard output");
    flags.AddChoice("--format", kTrackFormatNames, format_,
                    "How to write them (default: by the output's extension, or csv)");
    flags.AddSwitch("--tentative", tentative_, "Also write tracks that are not confirmed");
    flags.AddSwitch("--gzip", gzip_, "Compress what is sent, for a thin link");
    flags.Add("--reconnect-timeout", "SECONDS", reconnect_timeout_s_,
              "How long to wait for a server that went away (default: 60, or with --live a year)");
  }

  void Talk() override {
    if (output_path_.empty() && (tentative_ || format_)) {
      throw UsageError("--tentative and --format are about the tracks written, so they need -o");
    }
    format_ = ChooseTrackFormat(format_, output_path_);
    LogInput log(log_flags_);
    const std::optional<SceneConfig> config = scene_flags_.Load(log);
    std::optional<OutputFile> output;
    if (!output_path_.empty()) output.emplace(output_path_, scene_flags_.InputPaths(log_flags_));
    const client::Client client =
        Connect({.reconnect_timeout =
                     std::chrono::seconds(reconnect_timeout_s_.value_or(live_ ? kYearS : 60)),
                 .on_disconnect = [](const client::Error& error) {
                   PrintWarning(fmt::format("{}; reconnecting", error.what()));
                 }});
    const std::optional<SceneStatus> before = PrepareScene(client, config);
    if (output && before && PlotsGiven(before->counters) > 0) {
      PrintWarning(fmt::format(
          "scene '{}' has been used, so track ids run on; a new --scene starts from 1", scene_));
    }

    if (log.recording() != nullptr && log.recording()->trimmed()) {
      PrintWarning("the recording's start has been removed, so its tracks start afresh here");
    }

    TrackingReport report(log);
    const SceneCounters sent =
        output ? SendAndWrite(client, log, report, *output) : Send(client, log, report, nullptr);
    log.PrintSummary();
    Summarise(sent, before, Status(client), report);
  }

  // Nothing, if the token may not read.
  std::optional<SceneStatus> Status(const client::Client& client) const {
    try {
      return client.GetScene(scene_).status;
    } catch (const client::Error& error) {
      if (error.code() != client::Error::Code::kPermissionDenied) throw;
      return std::nullopt;
    }
  }

  // A scene keeps its settings and tracks unless the command line or the log has settings to give.
  std::optional<SceneStatus> PrepareScene(const client::Client& client,
                                          const std::optional<SceneConfig>& config) const {
    try {
      return config ? client.ReconfigureScene(scene_, *config).status : Status(client);
    } catch (const client::Error& error) {
      if (error.code() != client::Error::Code::kNotFound) throw;
      return client.CreateScene(scene_, config.value_or(SceneConfig{})).status;
    }
  }

  SceneCounters Send(const client::Client& client, LogInput& log, TrackingReport& report,
                     const client::Subscriber* follower) const {
    LogSender sender(client, {scene_, live_ ? std::nullopt : speed_, follower, gzip_, live_},
                     report);
    const auto change_by = [&](auto call) {
      return [&, call](const SceneConfig& config) {
        sender.Drain();
        const std::uint64_t sequence = (client.*call)(scene_, config).update_sequence;
        if (follower != nullptr) follower->CatchUp(sequence);
      };
    };
    scene_flags_.FollowRecording(log, change_by(&client::Client::ReconfigureScene));
    scene_flags_.FollowAdjustments(log, change_by(&client::Client::AdjustScene));
    return sender.Send(log);
  }

  SceneCounters SendAndWrite(const client::Client& client, LogInput& log, TrackingReport& report,
                             OutputFile& output) const {
    const std::unique_ptr<TrackWriter> writer =
        MakeTrackWriter(format_.value_or(TrackFormat::kCsv), output.stream(), PrintWarning);
    const auto write = [&writer](const client::Changes& changes) {
      if (changes.snapshot || changes.updates.empty()) return;
      for (const TrackUpdate& update : changes.updates) writer->Write(update);
      writer->Flush();
    };
    SceneCounters sent;
    {
      const client::Subscriber follower(client, {.scene = scene_,
                                                 .filter = {.include_tentative = tentative_},
                                                 .lossless = true,
                                                 .on_changes = write});
      sent = Send(client, log, report, &follower);
    }
    writer->Finish();
    output.Close();
    return sent;
  }

  // The scene's own counts say more, but only speak of this log if nobody else fed the scene.
  void Summarise(const SceneCounters& sent, const std::optional<SceneStatus>& before,
                 const std::optional<SceneStatus>& after, const TrackingReport& report) const {
    if (before && after &&
        PlotsGiven(after->counters) - PlotsGiven(before->counters) == PlotsGiven(sent)) {
      report.Finish(CountedSince(*before, *after));
    } else if (sent.plots_accepted == 0 && PlotsGiven(sent) > 0) {
      throw std::runtime_error("the server accepted no plot");
    } else if (!log_flags_.quiet) {
      PrintNote(fmt::format("Sent: {} accepted, {} rejected, {} late",
                            Counted(sent.plots_accepted, "plots"), sent.plots_rejected,
                            sent.plots_late));
    }
  }

  LogFlags log_flags_;
  SceneFlags scene_flags_;
  std::string scene_ = "default";
  std::optional<double> speed_ = 1;
  std::string output_path_;
  std::optional<TrackFormat> format_;
  bool tentative_ = false;
  bool gzip_ = false;
  bool live_ = false;
  std::optional<std::uint32_t> reconnect_timeout_s_;
};

const Registration<ReplayCommand> kReplayCommand(
    {.name = "replay",
     .summary = "Send logs to a server, in real time or faster",
     .examples = "radartrack replay recording.ast --server 127.0.0.1:50051 --speed 10\n"
                 "radartrack replay plots.csv --config scene.toml --speed max -o tracks.csv"});

}  // namespace
}  // namespace radartrack::cli
