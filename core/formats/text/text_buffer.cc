#include "radartrack/core/formats/text/text_buffer.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstring>

#include "radartrack/core/formats/text/csv_cells.h"

namespace radartrack {
namespace {

constexpr std::size_t kTextBufferBytes = 1 << 17;
constexpr std::size_t kLongestNumberBytes = 48;

constexpr std::array<std::uint32_t, 10> kPowersOfTen = {
    1, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000, 1'000'000'000};

// One of "000" to "999". It is copied in one move, with a fourth byte that is then overwritten.
struct DigitTriple {
  std::array<char, 3> digits;
  std::uint8_t trailing_zeros;
};

constexpr auto kDigitTriples = [] {
  std::array<DigitTriple, 1000> triples{};
  for (int i = 0; i < 1000; ++i) {
    triples[i].digits = {static_cast<char>('0' + i / 100), static_cast<char>('0' + i / 10 % 10),
                         static_cast<char>('0' + i % 10)};
    triples[i].trailing_zeros = (i % 10 == 0 ? 1 : 0) + (i % 100 == 0 ? 1 : 0) + (i == 0 ? 1 : 0);
  }
  return triples;
}();

// These take and return the place to write at. They work out lengths by arithmetic where they can,
// since a branch on a number's digits is often mispredicted.

char* WriteTriple(char* out, std::uint32_t value) {
  std::memcpy(out, &kDigitTriples[value], sizeof(DigitTriple));
  return out + 3;
}

char* WriteLeadingTriple(char* out, std::uint32_t value) {
  const int zeros = static_cast<int>(value < 100) + static_cast<int>(value < 10);
  const char* const triple = reinterpret_cast<const char*>(&kDigitTriples) + 4 * value;
  std::memcpy(out, triple + zeros, sizeof(DigitTriple));
  return out + 3 - zeros;
}

char* WriteLongCount(char* out, std::uint64_t count) {
  if (count < 1000) return WriteLeadingTriple(out, count);
  return WriteTriple(WriteLongCount(out, count / 1000), count % 1000);
}

inline char* WriteCount(char* out, std::uint64_t count) {
  if (count < 1000) return WriteLeadingTriple(out, count);
  if (count >= 1'000'000) return WriteLongCount(out, count);
  return WriteTriple(WriteLeadingTriple(out, count / 1000), count % 1000);
}

// A point and up to nine decimals, without trailing zeros. `billionths` is not zero.
char* WriteDecimals(char* out, std::uint32_t billionths) {
  *out++ = '.';
  for (;; billionths = billionths % 1'000'000 * 1000) {
    const std::uint32_t triple = billionths / 1'000'000;
    out = WriteTriple(out, triple);
    if (billionths % 1'000'000 == 0) return out - kDigitTriples[triple].trailing_zeros;
  }
}

// What most names are made of, which needs neither quotes nor an apostrophe.
constexpr auto kPlainInCsv = [] {
  std::array<bool, 256> plain{};
  for (int byte = 0; byte < 256; ++byte) plain[byte] = (byte >= '.' && byte <= '9') || byte >= 'A';
  return plain;
}();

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
    next_ += text.copy(next_, text.size());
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
  const std::uint32_t scale = kPowersOfTen[decimals];
  auto whole = static_cast<std::int64_t>(size);
  auto fraction = static_cast<std::uint32_t>(std::lrint((size - whole) * scale));
  if (fraction == scale) {
    ++whole;
    fraction = 0;
  }
  char* out = next_;
  *out = '-';
  out += static_cast<int>(value < 0) & static_cast<int>((whole | fraction) != 0);
  out = WriteCount(out, whole);
  next_ = fraction == 0 ? out : WriteDecimals(out, fraction * kPowersOfTen[9 - decimals]);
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
  if (std::ranges::all_of(text, [](unsigned char byte) { return kPlainInCsv[byte]; })) {
    return Put(text);
  }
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
  MakeRoom(count);
  char* out = next_;
  while (count-- > 0) {
    *out++ = "0123456789ABCDEF"[value >> (count * bits_per_digit) & ((1U << bits_per_digit) - 1)];
  }
  next_ = out;
}

}  // namespace radartrack
