#include "radartrack/core/formats/text/text_buffer.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstring>

#include "radartrack/core/formats/text/csv_cells.h"

namespace radartrack {
namespace {

constexpr std::size_t kTextBufferBytes = 1 << 17;
constexpr std::size_t kLongestNumberBytes = 48;

constexpr std::array<double, 10> kPowersOfTen = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};

// "000" to "999", each in four bytes so that it is copied in one move.
constexpr auto kDigitTriples = [] {
  std::array<std::array<char, 4>, 1000> triples{};
  for (int i = 0; i < 1000; ++i) {
    triples[i] = {static_cast<char>('0' + i / 100), static_cast<char>('0' + i / 10 % 10),
                  static_cast<char>('0' + i % 10)};
  }
  return triples;
}();

char* WriteTriple(char* out, std::uint32_t value) {
  std::memcpy(out, kDigitTriples[value].data(), 4);
  return out + 3;
}

char* WriteCount(char* out, std::uint64_t count) {
  if (count >= 1000) return WriteTriple(WriteCount(out, count / 1000), count % 1000);
  const int zeros = (count < 100 ? 1 : 0) + (count < 10 ? 1 : 0);
  std::memcpy(out, reinterpret_cast<const char*>(&kDigitTriples) + 4 * count + zeros, 4);
  return out + 3 - zeros;
}

}  // namespace

TextBuffer::TextBuffer(std::ostream& stream)
    : stream_(stream),
      bytes_(kTextBufferBytes),
      next_(bytes_.data()),
      end_(bytes_.data() + bytes_.size()) {}

void TextBuffer::Put(std::string_view text) {
  MakeRoom(text.size());
  if (text.size() > bytes_.size()) {
    stream_ << text;
  } else {
    next_ = std::copy(text.begin(), text.end(), next_);
  }
}

void TextBuffer::PutCount(std::uint64_t count) {
  MakeRoom(kLongestNumberBytes);
  next_ = WriteCount(next_, count);
}

void TextBuffer::PutFixed(double value, int decimals) {
  const double size = std::abs(value);
  if (!(size < 1e15)) return PutExact(value);
  MakeRoom(kLongestNumberBytes);
  const double scale = kPowersOfTen[decimals];
  auto whole = static_cast<std::int64_t>(size);
  auto fraction = static_cast<std::uint32_t>(std::lrint((size - whole) * scale));
  if (fraction == scale) {
    ++whole;
    fraction = 0;
  }
  char* out = next_;
  *out = '-';
  out += value < 0 && (whole != 0 || fraction != 0) ? 1 : 0;
  out = WriteCount(out, whole);
  if (fraction != 0) {
    const auto billionths = static_cast<std::uint32_t>(fraction * kPowersOfTen[9 - decimals]);
    *out++ = '.';
    out = WriteTriple(out, billionths / 1'000'000);
    if (decimals > 3) out = WriteTriple(out, billionths / 1000 % 1000);
    if (decimals > 6) out = WriteTriple(out, billionths % 1000);
    while (out[-1] == '0') --out;
  }
  next_ = out;
}

void TextBuffer::PutExact(double value) {
  const double size = std::abs(value);
  // Most times are whole microseconds, which a double tells apart up to this size.
  if (size < 4e9 && std::llrint(size * 1e6) / 1e6 == size) return PutFixed(value, 6);
  MakeRoom(kLongestNumberBytes);
  const bool plain = size >= 1e-9 && size < 1e15;
  next_ = std::to_chars(next_, end_, value,
                        plain ? std::chars_format::fixed : std::chars_format::scientific)
              .ptr;
}

void TextBuffer::PutCsvText(std::string_view text) {
  if (text.empty()) return;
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

void TextBuffer::PutDigits(std::uint32_t value, int bits_per_digit, int count) {
  while (count-- > 0) {
    Put("0123456789ABCDEF"[value >> (count * bits_per_digit) & ((1U << bits_per_digit) - 1)]);
  }
}

}  // namespace radartrack
