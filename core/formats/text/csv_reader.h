#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/formats/input_reader.h"
#include "radartrack/core/formats/text/csv_cells.h"
#include "radartrack/core/formats/text/line_reader.h"
#include "radartrack/core/formats/text/numbers.h"
#include "radartrack/core/formats/text/text_options.h"

namespace radartrack {

// A table as people save it, read a row at a time in constant memory: any usual separator, decimal
// mark, encoding, quoting and padding, with titles, comments and blank rows passed over.
class CsvReader {
 public:
  // Recognises the header among title rows. Without one, or if it accepts no row, the header is
  // the row of words above the first row of numbers.
  using HeaderTest = std::function<bool(std::span<const std::string_view> cells)>;

  // Both read as far as the header, and throw FormatError. `report` must outlive the reader. The
  // file may be compressed, and "-" is standard input. `source` gives UTF-8.
  CsvReader(const std::string& path, const TextOptions& options, ReadReport& report,
            const HeaderTest& is_header = {});
  CsvReader(std::unique_ptr<ByteSource> source, const TextOptions& options, ReadReport& report,
            const HeaderTest& is_header = {});

  // The names as written. In a table with no header they are "1", "2" and so on.
  const std::vector<std::string>& columns() const { return columns_; }
  // The column with this name, whatever its case and punctuation, or at this place from 1.
  std::optional<std::size_t> Find(std::string_view name) const;
  // As Find, but throws a FormatError that lists the columns.
  std::size_t Require(std::string_view name) const;

  // Moves to the next row, or returns false at the end. A malformed row is rejected and passed.
  bool Next();
  // The current row: a trimmed cell for each column, valid until the next call of Next.
  std::span<const std::string_view> cells() const { return cells_.first(columns_.size()); }
  // Nothing if the cell is not a finite number.
  std::optional<double> Number(std::size_t column) { return numbers_.Read(cells()[column]); }
  // Reports the current row as lost, with its line. Throws FormatError if the report is strict.
  void Reject(std::string_view cause);

  std::uint64_t line() const { return line_; }
  // Counts data rows from 0, rejected ones too.
  std::uint64_t row() const { return rows_ - 1; }
  NumberReader& numbers() { return numbers_; }

  // The cells of a line still to come, which may be blank, or nothing if there is none.
  std::optional<std::vector<std::string>> Peek(std::size_t ahead);
  // Passes over the next line, which is no data row.
  void SkipLine();

 private:
  void LearnDecimalMark();
  bool SplitAcrossLines(std::string_view first_line);
  bool PassOver(bool commented);

  ReadReport& report_;
  LineReader lines_;
  NumberReader numbers_;
  char separator_ = ',';
  std::vector<std::string> columns_;
  CsvCells cells_;
  std::string joined_;  // A row that spans lines.
  std::uint64_t line_ = 0;
  std::uint64_t rows_ = 0;
};

}  // namespace radartrack
