#pragma once

#include <array>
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
    if (!text.empty() && !CopyIfPlain(text)) [[unlikely]] {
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
  // What most names are made of, which needs neither quotes nor an apostrophe.
  static constexpr auto kPlain = [] {
    std::array<bool, 256> plain{};
    for (int byte = 0; byte < 256; ++byte)
      plain[byte] = (byte >= '.' && byte <= '9') || byte >= 'A';
    return plain;
  }();

  // A short text fits the room that its column has for a number.
  bool CopyIfPlain(std::string_view text) {
    if (text.size() > number_text::kLongestNumberBytes) return false;
    char* out = next_;
    for (const char letter : text) {
      if (!kPlain[static_cast<unsigned char>(letter)]) return false;
      *out++ = letter;
    }
    next_ = out;
    return true;
  }

  TextBuffer& out_;
  std::size_t columns_;
  char* next_;
};

}  // namespace radartrack
