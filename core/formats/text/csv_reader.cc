#include "radartrack/core/formats/text/csv_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "radartrack/core/formats/bytes/decompress.h"
#include "radartrack/core/formats/text/csv_header.h"
#include "radartrack/core/formats/text/encoding.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack {
namespace {

constexpr std::size_t kMostLinesInRow = 20;
constexpr std::size_t kLinesToFindDecimalMark = 1000;

}  // namespace

CsvReader::CsvReader(const std::string& path, const TextOptions& options, ReadReport& report,
                     const HeaderTest& is_header) try
    : CsvReader(
          DecodeText(Decompress(std::make_unique<FileSource>(path), report), options.encoding),
          options, report, is_header) {
} catch (const FormatError& error) {
  throw FormatError(fmt::format("{}: {}", path, error.what()));
}

CsvReader::CsvReader(std::unique_ptr<ByteSource> source, const TextOptions& options,
                     ReadReport& report, const HeaderTest& is_header)
    : report_(report), lines_(std::move(source), report), numbers_(options.decimal_mark, report) {
  CsvHeader header = FindCsvHeader(lines_, is_header);
  separator_ = header.separator;
  columns_ = std::move(header.columns);
  for (std::size_t i = 0; i < header.lines; ++i) SkipLine();
  if (header.title_lines > 0) report_.Skipped("title rows") += header.title_lines;
  LearnDecimalMark();
}

std::optional<std::size_t> CsvReader::Find(std::string_view name) const {
  return FindColumn(columns_, name);
}

std::size_t CsvReader::Require(std::string_view name) const {
  if (const auto column = Find(name)) return *column;
  throw FormatError(
      fmt::format("there is no column {}; the columns are {}", Quoted(name), QuotedList(columns_)));
}

bool CsvReader::Next() {
  for (Line line; lines_.Next(line);) {
    line_ = line.number;
    const bool commented = line.text.starts_with('#');
    const bool split = cells_.Split(line.text, separator_) || SplitAcrossLines(line.text);
    if (split && line.fault.empty() && PassOver(commented)) continue;
    ++rows_;
    if (!line.fault.empty()) {
      Reject(line.fault);
    } else if (!split) {
      Reject("a quoted cell does not end in a quote");
    } else if (cells_.Filled() > columns_.size()) {
      Reject(
          fmt::format("it has {} cells, but the header has {}", cells_.Filled(), columns_.size()));
    } else {
      cells_.Pad(columns_.size());
      return true;
    }
  }
  return false;
}

void CsvReader::Reject(std::string_view cause) {
  report_.Lose("bad rows", fmt::format("line {}: {}", line_, cause));
}

std::optional<std::vector<std::string>> CsvReader::Peek(std::size_t ahead) {
  Line line;
  if (!lines_.Peek(ahead, line)) return std::nullopt;
  CsvCells cells;
  if (!cells.Split(line.text, separator_)) return std::vector<std::string>(columns_.size());
  cells.Pad(columns_.size());
  return std::vector<std::string>(cells.all().begin(), cells.all().end());
}

void CsvReader::SkipLine() {
  Line line;
  lines_.Next(line);
}

// Looks no further than it must, since the next line of a pipe may be long in coming.
void CsvReader::LearnDecimalMark() {
  std::string doubtful;
  for (std::size_t ahead = 0; ahead < kLinesToFindDecimalMark; ++ahead) {
    const auto row = Peek(ahead);
    if (!row) break;
    bool blank = true;
    for (const std::string& cell : *row) {
      numbers_.Learn(cell);
      blank &= cell.empty();
      // Between commas, a point is decimal unless a quoted cell shows otherwise.
      const bool plain = separator_ == ',' && cell.find(',') == std::string::npos;
      if (doubtful.empty() && !plain && NumberReader::IsAmbiguous(cell)) doubtful = cell;
    }
    if (numbers_.knows_mark() || (doubtful.empty() && !blank)) return;
  }
  if (doubtful.find(',') == std::string::npos) return;
  if (separator_ != ';') {
    throw FormatError(
        fmt::format("the comma in {} may mark decimals or thousands; settle it with "
                    "--decimal-mark comma or --decimal-mark point",
                    Quoted(doubtful)));
  }
  numbers_.Learn("0,5");  // Semicolons are what spreadsheets use where the comma is decimal.
}

// The following lines are taken only if they close the quote, so a stray one costs a single row.
bool CsvReader::SplitAcrossLines(std::string_view first_line) {
  joined_ = first_line;
  if (std::ranges::count(joined_, '"') % 2 == 0) return false;
  Line line;
  for (std::size_t ahead = 0; ahead < kMostLinesInRow && lines_.Peek(ahead, line); ++ahead) {
    if (!line.fault.empty() || joined_.size() + line.text.size() > kMaxLineBytes) break;
    joined_.append("\n").append(line.text);
    if (std::ranges::count(line.text, '"') % 2 == 0) continue;
    if (!cells_.Split(joined_, separator_) || cells_.Filled() > columns_.size()) break;
    for (std::size_t i = 0; i <= ahead; ++i) SkipLine();
    return true;
  }
  return false;
}

bool CsvReader::PassOver(bool commented) {
  const std::size_t filled = cells_.Filled();
  if (filled == 0) return true;
  if (commented && cells_.all().size() < std::max<std::size_t>(columns_.size(), 2)) {
    ++report_.Skipped("comment lines");
    return true;
  }
  if (std::ranges::equal(cells_.first(filled), columns_) && columns_.front() != "1") {
    ++report_.Skipped("repeated headers");
    return true;
  }
  return false;
}

}  // namespace radartrack
