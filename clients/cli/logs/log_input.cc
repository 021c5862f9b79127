#include "radartrack/clients/cli/logs/log_input.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/background/background_reader.h"
#include "radartrack/clients/cli/logs/cluster_copy.h"
#include "radartrack/core/formats/merge.h"
#include "radartrack/core/formats/text/wording.h"
#include "radartrack/server/storage/recording/recording_reader.h"

namespace radartrack::cli {
namespace {

class RecordingLog final : public Log {
 public:
  RecordingLog(const std::string& path, std::string_view scene, ReadReport& report)
      : reader_(path, scene, report) {}

  bool Next(Input& input) override { return reader_.Next(input); }
  std::string Description() const override { return "a server's recording"; }
  std::optional<double> FractionRead() const override { return reader_.Progress(); }
  recording::RecordingReader& reader() { return reader_; }

 private:
  recording::RecordingReader reader_;
};

std::string_view NameOfLog(const std::string& path) {
  return path == "-" ? std::string_view("standard input") : path;
}

// "Read: 12 CSV rows, 3 ...", or empty if every count is zero.
std::string ListCounts(std::string_view heading, const ReadReport::Counts& counts) {
  std::string list;
  for (const auto& [what, count] : counts) {
    if (count > 0) list += fmt::format("{} {}", list.empty() ? ":" : ",", Counted(count, what));
  }
  return list.empty() ? list : fmt::format("{}{}", heading, list);
}

std::string ExplainNoPlots(const LogFlags& flags, const ReadReport& report) {
  std::string categories;
  for (const auto& [what, count] : report.skipped()) {
    if (!what.starts_with("blocks of category")) continue;
    categories.append(categories.empty() ? "" : ", ").append(what, what.rfind(' ') + 1);
  }
  if (report.read().empty() && !categories.empty()) {
    return fmt::format(
        "the log holds no plots: it is sound ASTERIX, but only of categories that are skipped ({})",
        categories);
  }
  return flags.window.bounded()
             ? "no plot lies between --from and --to; `radartrack inspect` shows a log's times"
             : "the log holds no plots";
}

}  // namespace

// Puts a log's name on the warnings and errors that arise while it is read.
class LogInput::NamedReader final : public InputReader {
 public:
  NamedReader(std::string_view name, LogInput& owner, const std::string& path)
      : name_(name), current_name_(owner.current_name_) {
    UnderName([&] { log_ = owner.logs_.emplace_back(owner.Open(path)).get(); });
  }

  bool Next(Input& input) override {
    bool more = false;
    UnderName([&] { more = log_->Next(input); });
    return more;
  }

 private:
  template <typename Action>
  void UnderName(const Action& action) {
    current_name_ = name_;
    try {
      action();
    } catch (const FormatError& error) {
      throw FormatError(fmt::format("{}: {}", name_, error.what()));
    }
    current_name_ = {};
  }

  std::string_view name_;
  std::string_view& current_name_;
  Log* log_ = nullptr;
};

LogInput::LogInput(const LogFlags& flags)
    : flags_(flags),
      warnings_([this](std::string_view warning) { PrintInTurn(warning); }),
      report_([this](std::string_view message) { WarnOfReading(message); }, flags.strict),
      progress_(!flags.quiet) {
  if (std::ranges::count(flags_.paths, "-") > 1) {
    throw UsageError("standard input can be read only once");
  }
  flags_.options.asterix.decoding.names = std::make_shared<asterix::SensorNames>();
  flags_.options.on_wait = [this] {
    if (on_wait_) on_wait_();
  };
  std::vector<std::unique_ptr<InputReader>> readers;
  readers.reserve(flags_.paths.size());
  for (const std::string& path : flags_.paths) {
    readers.push_back(std::make_unique<NamedReader>(NameOfLog(path), *this, path));
  }
  reader_ = SelectTimes(MergeByTime(std::move(readers), report_), flags_.window, report_);
}

bool LogInput::Next(Input& input) {
  if (ended_) return false;
  if (reader_->Next(input)) {
    if (const auto* plot = std::get_if<Plot>(&input)) CountPlot(*plot);
    return true;
  }
  ended_ = true;
  ShowStatusLine("");
  if (plots_ == 0 && !report_.lost().empty()) {
    throw FormatError(fmt::format("no plot could be read. {}", ListCounts("Lost", report_.lost())));
  }
  if (plots_ == 0) PrintWarning(ExplainNoPlots(flags_, report_));
  input = EndOfLog{};
  return recording_ == nullptr || flags_.window.bounded();
}

void LogInput::ReadInBackground() {
  if (!only_plain_files_ || !HasSecondCore()) return;
  auto reader = std::make_unique<BackgroundReader>(std::move(reader_));
  background_ = reader.get();
  reader_ = std::move(reader);
}

std::vector<std::string> LogInput::SummaryLines() const {
  std::vector<std::string> lines = {ListCounts("Read", report_.read()),
                                    ListCounts("Skipped", report_.skipped()),
                                    ListCounts("Lost", report_.lost())};
  std::erase(lines, "");
  return lines;
}

void LogInput::PrintSummary() const {
  if (!flags_.quiet) {
    for (const std::string& line : SummaryLines()) PrintNote(line);
  } else if (!report_.lost().empty()) {
    PrintWarning(ListCounts("lost", report_.lost()));
  }
}

std::unique_ptr<Log> LogInput::Open(const std::string& path) {
  std::optional<ClusterCopy> copy;
  if (const auto location = cluster::ParseUrl(path)) copy.emplace(*location, flags_.recorded_scene);
  const bool recorded = copy || recording::IsRecording(path);
  std::error_code unknown;
  only_plain_files_ &= !recorded && path != "-" && std::filesystem::is_regular_file(path, unknown);
  if (!recorded) return OpenLog(path, flags_.options, report_);
  auto log = std::make_unique<RecordingLog>(copy ? copy->folder().string() : path,
                                            flags_.recorded_scene, report_);
  if (flags_.paths.size() == 1) recording_ = &log->reader();
  return log;
}

// Each kind of loss has its own allowance of warnings. The report counts a loss before it warns.
void LogInput::WarnOfReading(std::string_view message) {
  std::string_view kind = "remarks on the log";
  for (const auto& [what, count] : report_.lost()) {
    if (std::exchange(losses_warned_of_[what], count) != count) kind = what;
  }
  warnings_.Warn(kind,
                 fmt::format("{}{}{}", current_name_, current_name_.empty() ? "" : ": ", message));
}

void LogInput::PrintInTurn(std::string_view warning) {
  if (background_ == nullptr) return PrintWarning(warning);
  background_->Defer([text = std::string(warning)] { PrintWarning(text); });
}

void LogInput::CountPlot(const Plot& plot) {
  ++plots_;
  order_.Add(plot);
  if (progress_.Due()) progress_.Show(FractionRead(), plots_, plot.time_s);
}

std::optional<double> LogInput::FractionRead() const {
  if (background_ != nullptr) background_->Pause();
  double sum = 0;
  for (const auto& log : logs_) {
    const std::optional<double> fraction = log->FractionRead();
    if (!fraction) return std::nullopt;
    sum += *fraction;
  }
  return sum / logs_.size();
}

}  // namespace radartrack::cli
