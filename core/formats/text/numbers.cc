#include "radartrack/core/formats/text/numbers.h"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include "radartrack/core/formats/text/csv_cells.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack {
namespace {

constexpr char kNoMark = '0';  // A digit is never taken for the mark.
constexpr double kNoNumber = std::numeric_limits<double>::quiet_NaN();

bool IsDecimalDigit(char letter) { return letter >= '0' && letter <= '9'; }

// Digits with at most a minus and a mark, as nearly every cell is, or else NaN. Up to 2^53 the
// digits and the power of ten are both exact, so their quotient is correctly rounded (Clinger).
inline double ParsePlainOrNan(std::string_view text, char mark) {
  static constexpr std::array kTens = {1e0, 1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,
                                       1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17};
  const bool negative = text.starts_with('-');
  text.remove_prefix(negative ? 1 : 0);
  if (text.empty() || text.size() > kTens.size() || !IsDecimalDigit(text[0])) return kNoNumber;
  std::int64_t digits = 0;
  const char* next = text.data();
  const char* const end = next + text.size();
  const auto take_digits = [&] {
    for (; next != end; ++next) {
      const std::uint64_t digit = static_cast<unsigned char>(*next) - std::uint64_t{'0'};
      if (digit > 9) break;
      digits = 10 * digits + digit;
    }
  };
  take_digits();
  std::size_t decimals = 0;
  if (end - next > 1 && *next == mark) {
    decimals = end - ++next;
    take_digits();
  }
  if (next != end || digits > std::int64_t{1} << 53) return kNoNumber;
  const double size = static_cast<double>(digits) / kTens[decimals];
  return negative ? -size : size;
}

double ParseOrNan(std::string_view text, char mark) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  const char* const end = text.data() + text.size();
  const fast_float::parse_options options(fast_float::chars_format::general, mark);
  double value = 0;
  const auto [stop, error] = fast_float::from_chars_advanced(text.data(), end, value, options);
  return error == std::errc() && stop == end && std::isfinite(value) ? value : kNoNumber;
}

// The readings of a number under each decimal mark, the other mark being for thousands.
struct NumberReadings {
  std::optional<double> with_point;
  std::optional<double> with_comma;

  bool Ambiguous() const { return with_point && with_comma && *with_point != *with_comma; }
};

// `text` in ASCII, with an apostrophe for each blank that groups digits.
std::string PlainSigns(std::string_view text) {
  constexpr std::pair<std::string_view, char> kSigns[] = {
      {"\u2212", '-'}, {" ", '\''}, {"\u00a0", '\''}, {"\u202f", '\''}, {"\u2019", '\''}};
  std::string plain(text);
  for (const auto& [sign, letter] : kSigns) {
    for (std::size_t at = 0; (at = plain.find(sign, at)) != std::string::npos;) {
      plain.replace(at, sign.size(), 1, letter);
    }
  }
  return plain;
}

std::optional<double> ParseGrouped(std::string text, DecimalMark mark) {
  const bool point = mark == DecimalMark::kPoint;
  const std::size_t first_digit = text.find_first_not_of("+-");
  std::size_t end = std::min(text.find_first_of(point ? ".eE" : ",eE"), text.size());
  const std::size_t first_gap = text.find_first_of(point ? ",'" : ".'");
  if (first_gap < end) {
    const char gap = text[first_gap];
    if (first_gap == first_digit || first_gap > first_digit + 3 || text[first_digit] == '0' ||
        (end - first_gap) % 4 != 0) {
      return std::nullopt;
    }
    for (; end > first_gap; end -= 4) {
      if (text[end - 4] != gap) return std::nullopt;
      text.erase(end - 4, 1);
    }
  }
  return ParseNumber(text, mark);
}

NumberReadings ReadingsOf(std::string_view text) {
  constexpr std::size_t kLongestLocalisedNumber = 64;
  if (text.size() > kLongestLocalisedNumber) return {};
  const std::string plain = PlainSigns(text);
  return {ParseGrouped(plain, DecimalMark::kPoint), ParseGrouped(plain, DecimalMark::kComma)};
}

[[gnu::noinline]] bool IsWordForMissing(std::string_view cell) {
  constexpr std::string_view kWords[] = {"", "n_a", "na", "nan", "null", "none", "nil"};
  return cell == "\u2013" || cell == "\u2014" ||
         std::ranges::find(kWords, NormalName(cell)) != std::end(kWords);
}

}  // namespace

std::optional<double> ParseNumber(std::string_view text, DecimalMark mark) {
  const double value = ParseOrNan(text, mark == DecimalMark::kPoint ? '.' : ',');
  return std::isnan(value) ? std::nullopt : std::optional(value);
}

bool IsMissing(std::string_view cell) {
  constexpr std::size_t kLongestWord = 6;
  if (cell.size() > kLongestWord || std::ranges::any_of(cell, IsDecimalDigit)) return false;
  return cell.empty() || IsWordForMissing(cell);
}

NumberReader::NumberReader(std::optional<DecimalMark> stated, const ReadReport& report)
    : report_(report),
      stated_(stated.has_value()),
      point_seen_(stated == DecimalMark::kPoint),
      comma_seen_(stated == DecimalMark::kComma) {}

bool NumberReader::IsNumber(std::string_view text) {
  const NumberReadings readings = ReadingsOf(text);
  return readings.with_point || readings.with_comma;
}

bool NumberReader::IsAmbiguous(std::string_view text) { return ReadingsOf(text).Ambiguous(); }

void NumberReader::Learn(std::string_view text) {
  if (stated_) return;
  const NumberReadings readings = ReadingsOf(text);
  point_seen_ |= readings.with_point && !readings.with_comma;
  comma_seen_ |= readings.with_comma && !readings.with_point;
}

double NumberReader::ReadOrNan(std::string_view text) {
  // Until a mark has been seen, only whole numbers are beyond doubt.
  const char mark = point_seen_ ? '.' : comma_seen_ ? ',' : kNoMark;
  const double value = ParsePlainOrNan(text, mark);
  return std::isnan(value) ? ReadUnusual(text, mark) : value;
}

double NumberReader::ReadUnusual(std::string_view text, char mark) {
  double value = ParseOrNan(text, mark);
  if (std::isnan(value) && point_seen_ && comma_seen_) value = ParseOrNan(text, ',');
  return std::isnan(value) ? ReadLocalised(text).value_or(kNoNumber) : value;
}

std::optional<double> NumberReader::ReadLocalised(std::string_view text) {
  Learn(text);
  const NumberReadings readings = ReadingsOf(text);
  if (stated_) return point_seen_ ? readings.with_point : readings.with_comma;
  if (!readings.Ambiguous()) return readings.with_point ? readings.with_point : readings.with_comma;

  const bool has_comma = text.find(',') != std::string_view::npos;
  const bool grouped = knows_mark() && !(has_comma ? comma_seen_ : point_seen_);
  const double value = *(has_comma != grouped ? readings.with_comma : readings.with_point);
  if ((grouped || (has_comma && !knows_mark())) && !std::exchange(warned_of_grouping_, true)) {
    report_.Warn(fmt::format("{} is read as {}; --decimal-mark point or comma settles such numbers",
                             Quoted(text), value));
  }
  return value;
}

}  // namespace radartrack
