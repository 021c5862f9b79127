#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <string>
#include <string_view>

#include "radartrack/core/formats/bytes/byte_source.h"
#include "radartrack/core/formats/input_reader.h"

namespace radartrack {

inline constexpr std::size_t kMaxLineBytes = 1 << 20;

struct Line {
  std::string_view text;     // In UTF-8, without its ending.
  std::uint64_t number = 0;  // From 1.
  std::string_view fault;    // If not empty, why the line is unusable and its text is left out.
};

// Cuts text into lines that end in LF, CR LF or CR. A line that is not UTF-8 is read as
// Windows-1252, with one warning.
class LineReader {
 public:
  // `report` must outlive the reader.
  LineReader(std::unique_ptr<ByteSource> source, const ReadReport& report);

  // Takes the next line, or returns false at the end. Its text lasts until the next call of
  // either function.
  bool Next(Line& line);
  // Shows the line that `ahead` others precede, without taking it. Its text lasts until it is
  // taken. Returns false at the end, and a few megabytes ahead.
  bool Peek(std::size_t ahead, Line& line);

 private:
  struct HeldLine {
    std::string text;
    std::uint64_t number;
    std::string_view fault;
  };

  bool Read(Line& line);
  void Tidy(Line& line);

  std::unique_ptr<ByteSource> source_;
  const ReadReport& report_;
  std::deque<HeldLine> held_;
  std::size_t held_bytes_ = 0;
  std::string text_;  // Of the latest line, where it is not in the source's buffer.
  std::uint64_t lines_read_ = 0;
  bool after_carriage_return_ = false;
  bool warned_of_encoding_ = false;
};

}  // namespace radartrack
