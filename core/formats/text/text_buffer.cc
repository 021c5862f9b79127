#include "radartrack/core/formats/text/text_buffer.h"

#include <algorithm>

#include "radartrack/core/formats/text/csv_cells.h"

namespace radartrack {
namespace {

constexpr std::size_t kTextBufferBytes = 1 << 17;

}  // namespace

TextBuffer::TextBuffer(std::ostream& stream)
    : stream_(stream),
      bytes_(kTextBufferBytes),
      next_(bytes_.data()),
      end_(bytes_.data() + bytes_.size()) {}

void TextBuffer::Put(std::string_view text) {
  if (text.empty()) return;
  MakeRoom(text.size());
  if (text.size() > bytes_.size()) {
    stream_ << text;
  } else {
    next_ += text.copy(next_, text.size());
  }
}

void TextBuffer::PutCount(std::uint64_t count) {
  KeepUpTo(number_text::WriteCount(RoomForNumbers(1), count));
}

void TextBuffer::PutFixed(double value, int decimals) {
  KeepUpTo(number_text::WriteFixed(RoomForNumbers(1), value, decimals));
}

void TextBuffer::PutExact(double value) {
  KeepUpTo(number_text::WriteExact(RoomForNumbers(1), value));
}

void TextBuffer::PutCsvText(std::string_view text) {
  // Semicolons and tabs are quoted too, since a spreadsheet may cut at them.
  const bool quote = std::ranges::any_of(text, [](char letter) {
    return letter == ',' || letter == '"' || letter == ';' || (letter >= '\t' && letter <= '\r');
  });
  if (quote) Put('"');
  if (NeedsApostrophe(text)) Put('\'');
  for (const char letter : text) {
    if (letter == '"') Put('"');
    Put(letter);
  }
  if (quote) Put('"');
}

void TextBuffer::Flush() {
  HandOn();
  stream_.flush();
}

void TextBuffer::HandOn() {
  stream_.write(bytes_.data(), next_ - bytes_.data());
  next_ = bytes_.data();
}

}  // namespace radartrack
