#pragma once

#include <string>
#include <vector>

#include "radartrack/core/formats/text/csv_reader.h"
#include "radartrack/core/formats/text/line_reader.h"

namespace radartrack {

struct CsvHeader {
  char separator = ',';
  std::vector<std::string> columns;
  std::size_t lines = 0;        // Those before the first data row.
  std::size_t title_lines = 0;  // Those above the header that are not blank.
};

// Finds a table's header and separator in the first lines, which it leaves untaken. Throws
// FormatError if there is no text.
CsvHeader FindCsvHeader(LineReader& lines, const CsvReader::HeaderTest& is_header);

}  // namespace radartrack
