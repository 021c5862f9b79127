#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/clients/cli/logs/log_flags.h"
#include "radartrack/clients/cli/logs/log_order.h"
#include "radartrack/clients/cli/output/console.h"
#include "radartrack/clients/cli/output/progress_bar.h"
#include "radartrack/core/formats/log.h"

namespace radartrack::recording {
class RecordingReader;
}

namespace radartrack::cli {

class BackgroundReader;

// The logs that a command line names, merged by time and cut to --from and --to. It prints warnings
// as it reads, and a progress bar on a terminal.
class LogInput final : public InputReader {
 public:
  // Opens every log and reads its header, so that a wrong file fails before anything is written.
  explicit LogInput(const LogFlags& flags);
  LogInput(const LogInput&) = delete;
  LogInput& operator=(const LogInput&) = delete;

  // The last input is an EndOfLog, except in a whole recording, whose last plots the server had
  // not yet tracked. Throws at the end if there were losses and no plot at all.
  bool Next(Input& input) override;

  // `flush` is called whenever reading is about to wait for a pipe.
  void OnWait(std::function<void()> flush) { on_wait_ = std::move(flush); }

  // Has plain files read on a second core. `logs` and `report` must then be left alone until Next
  // has reached the end.
  void ReadInBackground();

  // A line each for what was read, skipped and lost, where there is any.
  std::vector<std::string> SummaryLines() const;
  // Prints what was read, skipped and lost. Under --quiet, only what was lost.
  void PrintSummary() const;

  const LogFlags& flags() const { return flags_; }
  const std::vector<std::unique_ptr<Log>>& logs() const { return logs_; }
  const ReadReport& report() const { return report_; }
  // Null unless the one log is a server's recording.
  recording::RecordingReader* recording() const { return recording_; }
  const LogOrder& order() const { return order_; }

 private:
  class NamedReader;

  std::unique_ptr<Log> Open(const std::string& path);
  void WarnOfReading(std::string_view message);
  void PrintInTurn(std::string_view warning);
  void CountPlot(const Plot& plot);
  std::optional<double> FractionRead() const;

  LogFlags flags_;
  std::function<void()> on_wait_;
  WarningLimiter warnings_;
  ReadReport report_;
  ReadReport::Counts losses_warned_of_;
  std::string_view current_name_;  // Of the log that is being read, if any.
  std::vector<std::unique_ptr<Log>> logs_;
  bool only_plain_files_ = true;
  BackgroundReader* background_ = nullptr;  // `reader_`, if it is one.
  std::unique_ptr<InputReader> reader_;
  recording::RecordingReader* recording_ = nullptr;
  ProgressBar progress_;
  std::uint64_t plots_ = 0;
  LogOrder order_;
  bool ended_ = false;
};

}  // namespace radartrack::cli
