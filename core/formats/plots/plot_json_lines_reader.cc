#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "radartrack/core/formats/openers.h"
#include "radartrack/core/formats/plots/json_line.h"
#include "radartrack/core/formats/plots/plot_row_reader.h"
#include "radartrack/core/formats/text/csv_cells.h"
#include "radartrack/core/formats/text/line_reader.h"

namespace radartrack {
namespace {

constexpr std::size_t kLinesToFindKeys = 200;
constexpr std::size_t kMostKeys = 256;

// Read as a table whose columns are the keys seen so far.
class PlotJsonLinesLog final : public Log {
 public:
  PlotJsonLinesLog(std::unique_ptr<ByteSource> source, const LogOptions& options,
                   ReadReport& report)
      : report_(report),
        lines_(std::move(source), report),
        numbers_(DecimalMark::kPoint, report),
        rows_(options.date, numbers_, report, options.table),
        choices_(options.table.columns),
        table_options_(options.table),
        lines_read_(report.Read(options.table.name_of_rows.empty() ? "JSON lines"
                                                                   : options.table.name_of_rows)) {
    // A file's first record may lack the keys that say which service's export it is.
    for (std::size_t ahead = 0; ahead < kLinesToFindKeys; ++ahead) {
      if (options.table.live && HasPlotKeys()) break;
      const auto members = PeekPlot(ahead);
      if (!members) break;
      LearnKeys(*members);
    }
    if (!keys_.empty()) SettleLayout({});
  }

  bool Next(Input& input) override {
    return rows_.Next(input, [&] { return ReadLine(input); });
  }

  std::string Description() const override { return "JSON Lines"; }

 private:
  bool ReadLine(Input& input) {
    for (Line line; lines_.Next(line);) {
      if (Trim(line.text).empty() && line.fault.empty()) continue;
      try {
        const bool gives_input = Read(line, input);
        ++lines_read_;
        if (gives_input) return true;
      } catch (const BadRow& bad) {
        ++plots_;
        report_.Lose("bad rows", fmt::format("line {}: {}", line.number, bad.what()));
      }
    }
    return false;
  }

  bool Read(const Line& line, Input& input) {
    if (!line.fault.empty()) throw BadRow(std::string(line.fault));
    const std::vector<JsonMember> members = ParseJsonLine(line.text);
    if (auto other = ReadOtherInput(members)) {
      input = std::move(*other);
      return true;
    }
    if (LearnKeys(members)) SettleLayout(members);
    if (keys_.empty()) throw BadRow("it has no time and no position");

    std::vector<std::string> values = ValuesOf(members);
    SpellAddress(members, values);
    const std::vector<std::string_view> cells(values.begin(), values.end());
    Plot* const plot = rows_.Read(cells, line.number, input);
    if (plot != nullptr) plot->number = plots_;
    ++plots_;
    return plot != nullptr;
  }

  // The members of a line still to come: none if it is no plot, and nothing at the end.
  std::optional<std::vector<JsonMember>> PeekPlot(std::size_t ahead) {
    Line line;
    if (!lines_.Peek(ahead, line)) return std::nullopt;
    try {
      std::vector<JsonMember> members = ParseJsonLine(line.text);
      if (!ReadOtherInput(members)) return members;
    } catch (const BadRow&) {
      // It is reported when its turn comes.
    }
    return std::vector<JsonMember>();
  }

  bool HasPlotKeys() const {
    return IsPlotHeader(std::vector<std::string_view>(keys_.begin(), keys_.end()), choices_);
  }

  // Returns whether there was a new one. Past the limit, only keys that name a field are kept.
  bool LearnKeys(const std::vector<JsonMember>& members) {
    const std::size_t known = keys_.size();
    for (const JsonMember& member : members) {
      if (member.value.empty() || std::ranges::find(keys_, member.key) != keys_.end()) continue;
      if (keys_.size() < kMostKeys ||
          (keys_.size() < 2 * kMostKeys && RecogniseColumn(member.key))) {
        keys_.push_back(member.key);
      }
    }
    return keys_.size() > known;
  }

  void SettleLayout(const std::vector<JsonMember>& current) {
    const auto row = [&](std::size_t ahead) -> std::optional<std::vector<std::string>> {
      const auto members = ahead == 0 ? current : PeekPlot(ahead - 1);
      return members ? std::optional(ValuesOf(*members)) : std::nullopt;
    };
    rows_.SetLayout(FindPlotLayout({keys_, row, numbers_}, ChoicesInForce(), table_options_));
    for (const std::string& note : rows_.layout().notes) {
      if (notes_given_.insert(note).second) report_.Warn(note);
    }
  }

  // The user's choices, less those of optional keys that have yet to appear.
  std::vector<ColumnChoice> ChoicesInForce() const {
    std::vector<ColumnChoice> choices;
    for (const ColumnChoice& choice : choices_) {
      const bool absent = !choice.column.empty() && !FindColumn(keys_, choice.column);
      if (!absent || !HasPlotKeys()) choices.push_back(choice);
    }
    return choices;
  }

  std::vector<std::string> ValuesOf(const std::vector<JsonMember>& members) const {
    std::vector<std::string> values(keys_.size());
    for (const JsonMember& member : members) {
      const auto key = std::ranges::find(keys_, member.key);
      if (key != keys_.end()) values[key - keys_.begin()] = member.value;
    }
    return values;
  }

  // An address that is a JSON number is the address itself, not its hexadecimal digits.
  void SpellAddress(const std::vector<JsonMember>& members, std::vector<std::string>& values) {
    const auto& column = rows_.layout()[PlotField::kModeS];
    if (!column) return;
    const auto member = std::ranges::find(members, column->name, &JsonMember::key);
    if (member == members.end() || !member->is_number) return;
    const double address = ParseNumber(member->value).value_or(-1);
    values[column->index] = address >= 0 && address <= 0xffffff
                                ? fmt::format("{:X}", static_cast<std::uint32_t>(address))
                                : member->value;
  }

  ReadReport& report_;
  LineReader lines_;
  NumberReader numbers_;
  PlotRowReader rows_;
  std::vector<ColumnChoice> choices_;
  TableOptions table_options_;
  std::uint64_t& lines_read_;
  std::vector<std::string> keys_;
  std::set<std::string> notes_given_;
  std::uint64_t plots_ = 0;
};

}  // namespace

std::unique_ptr<Log> OpenPlotJsonLines(std::unique_ptr<ByteSource> source,
                                       const LogOptions& options, ReadReport& report) {
  return std::make_unique<PlotJsonLinesLog>(std::move(source), options, report);
}

}  // namespace radartrack
