#include "radartrack/core/formats/text/csv_header.h"

#include <fmt/core.h>

#include <algorithm>

#include "radartrack/core/formats/text/times.h"

namespace radartrack {
namespace {

constexpr std::size_t kMostTitleLines = 200;

// Judges the lines of a table's top. Each rule gives the header if it is at line `at`.
class HeaderSearch {
 public:
  explicit HeaderSearch(LineReader& lines) : lines_(lines) {}

  template <typename Rule>
  std::optional<CsvHeader> First(const Rule& rule) {
    std::size_t title_lines = 0;
    Line line;
    for (std::size_t at = 0; at <= kMostTitleLines && lines_.Peek(at, line); ++at) {
      if (IsBlankLine(line)) continue;
      if (std::optional<CsvHeader> header = rule(at)) {
        header->title_lines = title_lines;
        return header;
      }
      ++title_lines;
    }
    return std::nullopt;
  }

  // A line that `is_header` accepts, under the separator that gives the most cells.
  std::optional<CsvHeader> Recognised(std::size_t at, const CsvReader::HeaderTest& is_header) {
    std::optional<CsvHeader> best;
    for (const char separator : {',', ';', '\t', '|'}) {
      if (Split(at, separator) && is_header(cells_.all()) &&
          (!best || cells_.Filled() > best->columns.size())) {
        best = Named(at, separator);
      }
    }
    return best;
  }

  // A line of words above a line with values or, in a table with no header, a line of values.
  std::optional<CsvHeader> Shaped(std::size_t at) {
    if (HeadsOneColumn(at)) return Any(at);
    for (const char separator : {'\t', ';', '|', ',', ' '}) {
      if (!Split(at, separator) || cells_.Filled() < 2) continue;
      if (const std::size_t values = CountValues(); values > 0) {
        if (values >= 2 && 2 * values >= cells_.Filled()) return Numbered(at, separator);
        continue;
      }
      const CsvHeader header = Named(at, separator);
      if (Split(NextFilled(at), separator) && CountValues() > 0 &&
          cells_.Filled() <= header.columns.size() &&
          cells_.all().size() >= header.columns.size()) {
        return header;
      }
    }
    return std::nullopt;
  }

  // The line as it stands, which is right for a single column or a table with no rows.
  std::optional<CsvHeader> Any(std::size_t at) {
    for (const char separator : {'\t', ';', '|', ','}) {
      if (Split(at, separator) && cells_.Filled() >= 2 && CountValues() == 0) {
        return Named(at, separator);
      }
    }
    if (!Split(at, ';')) return std::nullopt;
    return CountValues() > 0 ? Numbered(at, ';') : Named(at, ';');
  }

 private:
  static bool IsBlankLine(const Line& line) {
    return Trim(line.text).find_first_not_of(",;|\t \"") == std::string_view::npos;
  }

  // A lone name above a lone number, in which a comma is then decimal.
  bool HeadsOneColumn(std::size_t at) {
    Line name;
    Line value;
    return lines_.Peek(at, name) && name.text.find_first_of(",;|\t") == std::string_view::npos &&
           lines_.Peek(NextFilled(at), value) && NumberReader::IsNumber(Trim(value.text));
  }

  std::size_t NextFilled(std::size_t at) {
    Line line;
    while (++at <= kMostTitleLines && lines_.Peek(at, line) && IsBlankLine(line)) {
    }
    return at;
  }

  bool Split(std::size_t at, char separator) {
    Line line;
    if (!lines_.Peek(at, line)) return false;
    if (line.text.starts_with("# ")) line.text.remove_prefix(2);  // As NumPy writes a header.
    return cells_.Split(line.text, separator);
  }

  std::size_t CountValues() const {
    return std::ranges::count_if(cells_.all(), [](std::string_view cell) {
      return NumberReader::IsNumber(cell) || ParseTimeOfDay(cell) ||
             ParseDateTime(cell, DateOrder::kDayFirst) ||
             ParseDateTime(cell, DateOrder::kMonthFirst);
    });
  }

  CsvHeader Named(std::size_t at, char separator) const {
    const auto names = cells_.first(cells_.Filled());
    return {separator, {names.begin(), names.end()}, at + 1};
  }

  CsvHeader Numbered(std::size_t at, char separator) const {
    CsvHeader header{.separator = separator, .lines = at};
    while (header.columns.size() < cells_.all().size()) {
      header.columns.push_back(std::to_string(header.columns.size() + 1));
    }
    return header;
  }

  LineReader& lines_;
  CsvCells cells_;
};

}  // namespace

CsvHeader FindCsvHeader(LineReader& lines, const CsvReader::HeaderTest& is_header) {
  HeaderSearch search(lines);
  std::optional<CsvHeader> header;
  if (is_header) {
    header = search.First([&](std::size_t at) { return search.Recognised(at, is_header); });
  }
  if (!header) header = search.First([&](std::size_t at) { return search.Shaped(at); });
  if (!header) header = search.First([&](std::size_t at) { return search.Any(at); });
  if (header) return *header;

  if (Line first; lines.Peek(0, first) && !first.fault.empty()) {
    throw FormatError(fmt::format("line 1: {}", first.fault));
  }
  throw FormatError("there is no table in it: no header and no rows were found");
}

}  // namespace radartrack
