#pragma once

// Numbers as text. Each function takes the place to write at, where it may touch
// kLongestNumberBytes, and returns the place after the number. They are here to be inlined, since
// a file of tracks is little else.

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace radartrack::number_text {

inline constexpr std::size_t kLongestNumberBytes = 48;
inline constexpr std::array<std::uint32_t, 10> kPowersOfTen = {
    1, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000, 1'000'000'000};

// Up to three digits. They are copied in one move, with a fourth byte that is then overwritten.
struct DigitTriple {
  std::array<char, 3> digits;
  std::uint8_t length;
};

// From "000" to "999", each with its length up to its trailing zeros.
inline constexpr auto kDigitTriples = [] {
  std::array<DigitTriple, 1000> triples{};
  for (int i = 0; i < 1000; ++i) {
    triples[i].digits = {static_cast<char>('0' + i / 100), static_cast<char>('0' + i / 10 % 10),
                         static_cast<char>('0' + i % 10)};
    triples[i].length = i % 10 != 0 ? 3 : i % 100 != 0 ? 2 : i != 0 ? 1 : 0;
  }
  return triples;
}();

// From "0" to "999".
inline constexpr auto kLeadingTriples = [] {
  std::array<DigitTriple, 1000> triples{};
  for (int i = 0; i < 1000; ++i) {
    triples[i].length = i < 10 ? 1 : i < 100 ? 2 : 3;
    std::copy_n(kDigitTriples[i].digits.end() - triples[i].length, triples[i].length,
                triples[i].digits.begin());
  }
  return triples;
}();

inline char* WriteTriple(char* out, std::uint32_t value) {
  std::memcpy(out, &kDigitTriples[value], sizeof(DigitTriple));
  return out + 3;
}

// The same without its leading zeros. The length is looked up, since a branch on a number's digits
// is often mispredicted.
inline char* WriteLeadingTriple(char* out, std::uint32_t value) {
  std::memcpy(out, &kLeadingTriples[value], sizeof(DigitTriple));
  return out + kLeadingTriples[value].length;
}

[[gnu::noinline]] inline char* WriteLongCount(char* out, std::uint64_t count) {
  if (count < 1000) return WriteLeadingTriple(out, count);
  return WriteTriple(WriteLongCount(out, count / 1000), count % 1000);
}

[[gnu::always_inline]] inline char* WriteCount(char* out, std::uint64_t count) {
  if (count < 1000) return WriteLeadingTriple(out, count);
  if (count >= 1'000'000) return WriteLongCount(out, count);
  const auto small = static_cast<std::uint32_t>(count);
  return WriteTriple(WriteLeadingTriple(out, small / 1000), small % 1000);
}

// A point and `fraction` as so many decimals, without trailing zeros. `fraction` is not zero.
[[gnu::always_inline]] inline char* WriteDecimals(char* out, std::uint32_t fraction, int decimals) {
  *out++ = '.';
  for (; decimals > 3; decimals -= 3) {
    const std::uint32_t triple = fraction / kPowersOfTen[decimals - 3];
    fraction %= kPowersOfTen[decimals - 3];
    out = WriteTriple(out, triple);
    if (fraction == 0) return out - 3 + kDigitTriples[triple].length;
  }
  const std::uint32_t triple = fraction * kPowersOfTen[3 - decimals];
  WriteTriple(out, triple);
  return out + kDigitTriples[triple].length;
}

[[gnu::noinline]] inline char* WriteShortest(char* out, double value) {
  const bool plain = std::abs(value) >= 1e-9 && std::abs(value) < 1e15;
  return std::to_chars(out, out + kLongestNumberBytes, value,
                       plain ? std::chars_format::fixed : std::chars_format::scientific)
      .ptr;
}

// Rounded to `decimals`, from 0 to 9, and without trailing zeros.
[[gnu::always_inline]] inline char* WriteFixed(char* out, double value, int decimals) {
  const double size = std::abs(value);
  if (size == 0) return WriteLeadingTriple(out, 0);
  if (!(size < 1e15)) return WriteShortest(out, value);
  const std::uint32_t scale = kPowersOfTen[decimals];
  auto whole = static_cast<std::int64_t>(size);
  auto fraction = static_cast<std::uint32_t>(std::lrint((size - whole) * scale));
  if (fraction == scale) [[unlikely]] {
    ++whole;
    fraction = 0;
  }
  *out = '-';
  out += static_cast<int>(std::signbit(value)) & static_cast<int>((whole | fraction) != 0);
  out = WriteCount(out, whole);
  return fraction == 0 ? out : WriteDecimals(out, fraction, decimals);
}

// The fewest digits that read back as `value`.
inline char* WriteExact(char* out, double value) {
  const double size = std::abs(value);
  // Most times are whole microseconds, which a double tells apart up to this size.
  const bool microseconds = size < 4e9 && std::llrint(size * 1e6) / 1e6 == size;
  return microseconds ? WriteFixed(out, value, 6) : WriteShortest(out, value);
}

}  // namespace radartrack::number_text
