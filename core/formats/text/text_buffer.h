#pragma once

#include <cstddef>
#include <cstdint>
#include <ostream>
#include <string_view>
#include <vector>

#include "radartrack/core/formats/text/number_text.h"

namespace radartrack {

// In place of a number of decimals, this asks for the fewest digits that read back as the value.
inline constexpr int kEveryDigit = -1;

// Builds text quickly, with no allocation, and hands it to a stream in large pieces.
class TextBuffer {
 public:
  // `stream` must outlive the buffer.
  explicit TextBuffer(std::ostream& stream);
  TextBuffer(const TextBuffer&) = delete;
  TextBuffer& operator=(const TextBuffer&) = delete;

  void Put(char letter) {
    MakeRoom(1);
    *next_++ = letter;
  }
  void Put(std::string_view text);
  void PutCount(std::uint64_t count);
  // Rounded to `decimals`, from 0 to 9, and without trailing zeros.
  void PutFixed(double value, int decimals);
  // The fewest digits that read back as `value`.
  void PutExact(double value);
  void PutNumber(double value, int decimals) {
    decimals == kEveryDigit ? PutExact(value) : PutFixed(value, decimals);
  }
  // As one CSV cell that a spreadsheet will not run as a formula.
  [[gnu::noinline]] void PutCsvText(std::string_view text);

  // For a run of numbers, with a separator each: write them with number_text.h at the place that
  // this returns, and then say where they end.
  char* RoomForNumbers(std::size_t count) {
    MakeRoom(count * (number_text::kLongestNumberBytes + 1));
    return next_;
  }
  void KeepUpTo(char* end) { next_ = end; }

  // Hands on what is buffered, and flushes the stream. Nothing else does so at the end.
  void Flush();

 private:
  void MakeRoom(std::size_t count) {
    if (static_cast<std::size_t>(end_ - next_) < count) HandOn();
  }
  [[gnu::noinline]] void HandOn();  // So that MakeRoom is small enough to be inlined.

  std::ostream& stream_;
  std::vector<char> bytes_;
  char* next_;
  char* end_;
};

}  // namespace radartrack
