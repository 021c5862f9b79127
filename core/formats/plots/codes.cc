#include "radartrack/core/formats/plots/codes.h"

#include <fmt/core.h>

#include <array>

namespace radartrack {
namespace {

struct CodeSpelling {
  std::uint32_t base;
  std::uint32_t highest;
  std::string_view rule;
};

constexpr CodeSpelling SpellingOf(PlotField field) {
  if (field == PlotField::kModeA) return {8, 07777, "up to four octal digits"};
  if (field != PlotField::kMmsi) return {16, 0xffffff, "up to six hexadecimal digits"};
  return {10, 999'999'999, "up to nine digits"};
}

// What is no digit is too large for any base.
constexpr auto kValueOfDigit = [] {
  std::array<std::uint8_t, 256> values{};
  values.fill(16);
  for (std::uint8_t i = 0; i < 10; ++i) values['0' + i] = i;
  for (std::uint8_t i = 0; i < 6; ++i) values['a' + i] = values['A' + i] = 10 + i;
  return values;
}();

// Several times as fast as std::from_chars.
inline std::optional<std::uint32_t> ParseDigits(std::string_view digits, CodeSpelling spelling) {
  if (digits.empty()) return std::nullopt;
  std::uint64_t value = 0;
  for (const unsigned char letter : digits) {
    value = value * spelling.base + kValueOfDigit[letter];
    if (kValueOfDigit[letter] >= spelling.base || value > spelling.highest) return std::nullopt;
  }
  return value;
}

[[gnu::noinline]] std::optional<std::uint32_t> ParseDecoratedCode(PlotField field,
                                                                  std::string_view cell) {
  // A column of codes that has gaps comes out of pandas as floating point.
  if (cell.ends_with(".0") || cell.ends_with(",0")) cell.remove_suffix(2);
  if (field != PlotField::kModeA && field != PlotField::kMmsi &&
      (cell.starts_with("0x") || cell.starts_with("0X"))) {
    cell.remove_prefix(2);
  }
  // A spreadsheet may have taken an MMSI for an amount: 257,012,340.
  for (const std::string_view gap : {",", ".", " ", "'", "\u00a0", "\u202f"}) {
    const std::size_t step = 3 + gap.size();
    if (field == PlotField::kMmsi && cell.size() == 2 * step + 3 &&
        cell.substr(3).starts_with(gap) && cell.substr(step + 3).starts_with(gap)) {
      return ParseDigits(
          fmt::format("{}{}{}", cell.substr(0, 3), cell.substr(step, 3), cell.substr(2 * step)),
          SpellingOf(field));
    }
  }
  return ParseDigits(cell, SpellingOf(field));
}

}  // namespace

std::optional<std::uint32_t> ParseCode(PlotField field, std::string_view cell) {
  if (const auto code = ParseDigits(cell, SpellingOf(field))) return code;
  return ParseDecoratedCode(field, cell);
}

std::string_view RuleOfCode(PlotField field) { return SpellingOf(field).rule; }

}  // namespace radartrack
