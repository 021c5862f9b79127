#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "radartrack/core/formats/text/text_buffer.h"

// What a table of columns, such as ForEachUpdateColumn, is given in order to write CSV.
namespace radartrack {

struct CsvHeading {
  void Number(const char* name, auto /*value*/, int /*decimals*/) { Text(name, ""); }
  void Count(const char* name, auto /*count*/) { Text(name, ""); }
  void Text(const char* name, std::string_view /*text*/) {
    if (columns++ > 0) out.Put(',');
    out.Put(name);
  }

  TextBuffer& out;
  std::size_t columns = 0;
};

// Writes one row. It keeps its place in a pointer of its own, which can stay in a register. The
// buffer's cannot, since the compiler must allow that any byte written is a member of the buffer.
class CsvRow {
 public:
  CsvRow(TextBuffer& out, std::size_t columns)
      : out_(out), columns_(columns), next_(out.RoomForNumbers(columns)) {}

  void Number(const char* /*name*/, std::optional<double> value, int decimals) {
    if (value) {
      next_ = decimals == kEveryDigit ? number_text::WriteExact(next_, *value)
                                      : number_text::WriteFixed(next_, *value, decimals);
    }
    *next_++ = ',';
  }
  void Count(const char* /*name*/, std::optional<std::uint64_t> count) {
    if (count) next_ = number_text::WriteCount(next_, *count);
    *next_++ = ',';
  }
  void Text(const char* /*name*/, std::string_view text) {
    if (!text.empty()) {
      out_.KeepUpTo(next_);
      out_.PutCsvText(text);
      next_ = out_.RoomForNumbers(columns_);
    }
    *next_++ = ',';
  }
  void End() {
    next_[-1] = '\n';
    out_.KeepUpTo(next_);
  }

 private:
  TextBuffer& out_;
  std::size_t columns_;
  char* next_;
};

}  // namespace radartrack
