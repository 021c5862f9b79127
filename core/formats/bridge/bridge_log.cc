#include "radartrack/core/formats/bridge/bridge_log.h"

#include <fmt/core.h>

#include <utility>

#include "radartrack/core/formats/bridge/child_output.h"
#include "radartrack/core/formats/openers.h"
#include "radartrack/core/formats/text/numbers.h"

namespace radartrack {
namespace {

// Among its rows the bridge writes lines for the report. Each starts with ASCII's record separator,
// which no row holds, and has words with tabs between. This takes them out, and acts on them.
class ReportLines final : public ByteFilter {
 public:
  ReportLines(std::unique_ptr<ByteSource> output, bool live, ReadReport& report)
      : ByteFilter(std::move(output)), live_(live), report_(report) {}

  bool MayWait() const override { return live_; }

 private:
  static constexpr char kMark = '\x1e';

  std::size_t Read(char* bytes, std::size_t capacity) override {
    while (source().Peek(1).starts_with(kMark)) {
      while (source().Buffered().find('\n') == std::string_view::npos && source().Fill()) {
      }
      const std::string_view rest = source().Buffered().substr(1);
      const std::string line(rest.substr(0, rest.find('\n')));
      source().Consume(1 + std::min(line.size() + 1, rest.size()));
      Hear(line);
    }
    const std::string_view rows = source().Buffered().substr(0, capacity);
    const std::size_t count = rows.copy(bytes, rows.find(kMark));
    source().Consume(count);
    return count;
  }

  void Hear(std::string_view line) {
    const auto take_word = [&line] {
      const std::string_view word = line.substr(0, line.find('\t'));
      line.remove_prefix(std::min(word.size() + 1, line.size()));
      return word;
    };
    const std::string_view kind = take_word();
    const std::string_view what = take_word();
    if (kind == "error") throw FormatError(std::string(what));
    if (kind == "lost") return report_.Lose(what, line);
    if (kind != "skipped") return report_.Warn(what);
    report_.Skipped(what) += static_cast<std::uint64_t>(ParseNumber(line).value_or(0));
  }

  bool live_;
  ReadReport& report_;
};

class BridgedLog final : public Log {
 public:
  BridgedLog(std::unique_ptr<Log> table, std::string_view description)
      : table_(std::move(table)), description_(description) {}

  bool Next(Input& input) override { return table_->Next(input); }
  std::string Description() const override { return std::string(description_); }
  PlotFields Fields() const override { return table_->Fields(); }

 private:
  std::unique_ptr<Log> table_;
  std::string_view description_;
};

// Each value is joined to its flag, so none can be taken for a flag itself.
std::vector<std::string> FlagsOf(const LogOptions& options) {
  std::vector<std::string> flags;
  const auto add = [&flags](std::string_view flag, const std::string& value) {
    if (!value.empty()) flags.push_back(fmt::format("{}={}", flag, value));
  };
  add("--dbc", options.bridge.dbc);
  add("--valid-signal", options.bridge.valid_signal);
  for (const std::string& topic : options.bridge.topics) add("--topic", topic);
  if (const auto period_s = options.table.scan_period_s) {
    add("--scan-period", fmt::format("{}", *period_s));
  }
  for (const auto& [field, column, unit] : options.table.columns) {
    add("--column",
        fmt::format("{}={}{}{}", InfoOf(field).name, column, unit.empty() ? "" : ":", unit));
  }
  return flags;
}

}  // namespace

std::unique_ptr<Log> OpenThroughBridge(const BridgeFormat& format, const std::string& path,
                                       std::unique_ptr<ByteSource> content, LogOptions options,
                                       ReadReport& report) {
  using enum BridgeFormat::Output;
  std::vector<std::string> arguments = FlagsOf(options);
  arguments.insert(arguments.begin(), {"radartrack-bridge", "decode", "--inline-report"});
  if (content) arguments.emplace_back("--stdin");
  arguments.insert(arguments.end(), {"--", std::string(format.name), path});
  auto output = StartChild(std::move(arguments), std::move(content), options.on_wait);
  if (!output) {
    throw FormatError(
        fmt::format("it is {}, which radartrack-bridge reads, but that is not on the PATH. In a "
                    "clone of radartrack, run: pip install './clients/python/bridge[{}]'",
                    format.description, format.extra));
  }
  // A saved table has an end, even if it comes down a pipe, so it can be read ahead and sorted.
  if (format.output == kTable || format.output == kRecords) options.table.live = false;
  output = std::make_unique<ReportLines>(std::move(output), options.table.live, report);
  if (output->Peek(1).empty()) {
    throw FormatError(fmt::format("it is {}, but nothing in it could be read", format.description));
  }

  // The bridge has dealt with these, so they must not be applied to its table again.
  TableOptions& table = options.table;
  if (format.output == kPlots || (format.output == kSignals && table.columns.empty())) {
    table.axes = Axes::kEastNorth;
    table.azimuth = AzimuthSense::kClockwise;
  }
  if (format.output == kPlots || format.output == kSignals) {
    table.columns.clear();
    options.text.decimal_mark = DecimalMark::kPoint;
  }
  table.name_of_rows = format.output == kTable     ? "rows"
                       : format.output == kRecords ? "records"
                                                   : "plots";
  LogOpener* const open = format.output == kRecords ? OpenPlotJsonLines : OpenPlotCsv;
  return std::make_unique<BridgedLog>(open(std::move(output), options, report), format.description);
}

}  // namespace radartrack
