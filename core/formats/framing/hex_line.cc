#include "radartrack/core/formats/framing/hex_line.h"

#include <algorithm>
#include <chrono>

#include "radartrack/core/formats/text/times.h"

namespace radartrack::asterix {
namespace {

// A time's own punctuation is part of a word, so that its digits are not taken for bytes. Bytes
// beyond ASCII, such as a byte-order mark or a no-break space, are not.
bool IsInWord(char letter) {
  return IsDecimal(letter) || ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z') || letter == '.' ||
         letter == ':' || letter == '-' || letter == '/';
}

// Appends a word such as "30003b", "0x30" or "30:00:3b". If it is not one, some may be appended.
bool AppendHexWord(std::string_view word, std::vector<std::uint8_t>& bytes) {
  if (word.starts_with("0x") || word.starts_with("0X")) word.remove_prefix(2);
  // Three pairs would be a time or a date.
  const bool punctuated = word.size() > 8 && (word[2] == ':' || word[2] == '-');
  const std::size_t step = punctuated ? 3 : 2;
  if ((word.size() + step - 2) % step != 0) return false;
  for (std::size_t i = 0; i < word.size(); i += step) {
    const int high = HexValue(word[i]);
    const int low = HexValue(word[i + 1]);
    if (high < 0 || low < 0) return false;
    bytes.push_back(static_cast<std::uint8_t>(high << 4 | low));
  }
  return true;
}

double DecimalValue(std::string_view digits) {
  double value = 0;
  for (const char digit : digits) value = 10 * value + (digit - '0');
  return value;
}

// The fraction of a second that `text` begins with, as in ".224".
double FractionS(std::string_view text) {
  if (!text.starts_with('.') && !text.starts_with(',')) return 0;
  double fraction_s = 0;
  double unit_s = 1;
  for (std::size_t i = 1; i < text.size() && IsDecimal(text[i]); ++i) {
    fraction_s += (text[i] - '0') * (unit_s /= 10);
  }
  return fraction_s;
}

// Takes `count` digits, after at most one other character.
std::optional<int> TakeDigits(std::string_view& text, std::size_t count) {
  if (!text.empty() && !IsDecimal(text[0])) text.remove_prefix(1);
  const std::string_view digits = text.substr(0, count);
  if (digits.size() < count || !std::ranges::all_of(digits, IsDecimal)) return std::nullopt;
  text.remove_prefix(count);
  return static_cast<int>(DecimalValue(digits));
}

std::optional<double> TimeOfDayS(std::string_view text) {
  const auto hour = TakeDigits(text, 2);
  const auto minute = TakeDigits(text, 2);
  const auto second = TakeDigits(text, 2);
  if (!hour || !minute || !second || *hour > 23 || *minute > 59 || *second > 60)
    return std::nullopt;
  return *hour * 3600 + *minute * 60 + *second + FractionS(text);
}

std::optional<double> DateAndTimeS(std::string_view text) {
  const auto year = TakeDigits(text, 4);
  const auto month = TakeDigits(text, 2);
  const auto day = TakeDigits(text, 2);
  const std::optional<double> time_s = TimeOfDayS(text);
  if (!year || !month || !day || !time_s || *year < 1980 || *year > 2200) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(*year) / *month / *day;
  if (!date.ok()) return std::nullopt;
  return UnixTime(date) + *time_s;
}

}  // namespace

std::string_view ReadHexWords(std::string_view line, std::vector<std::uint8_t>& bytes) {
  // `bytes` holds the best run so far, and then the present one.
  bytes.clear();
  std::size_t best_size = 0;
  std::size_t best_start = 0;
  std::size_t best_end = 0;
  std::size_t run_start = 0;
  const auto end_run = [&](std::size_t end, std::size_t word_start, std::size_t next_start) {
    if (end - best_size > best_size) {
      bytes.erase(bytes.begin(), bytes.begin() + static_cast<std::ptrdiff_t>(best_size));
      best_size = end - best_size;
      best_start = run_start;
      best_end = word_start;
    }
    bytes.resize(best_size);
    run_start = next_start;
  };
  for (std::size_t start = 0, end = 0; start < line.size(); start = end + 1) {
    for (end = start; end < line.size() && IsInWord(line[end]);) ++end;
    const std::size_t size = bytes.size();
    if (!AppendHexWord(line.substr(start, end - start), bytes)) end_run(size, start, end);
  }
  end_run(bytes.size(), line.size(), 0);
  const std::string_view before = line.substr(0, best_start);
  return std::ranges::any_of(before, IsDecimal) ? before : line.substr(best_end);
}

std::optional<Arrival> ReadArrival(std::string_view text) {
  text.remove_prefix(std::ranges::find_if(text, IsDecimal) - text.begin());
  if (const std::optional<double> time_s = DateAndTimeS(text)) return Arrival{*time_s, true};
  const std::string_view to_last_digit = text.substr(0, text.find_last_of("0123456789") + 1);
  if (const std::optional<double> time_s = ParseDateTime(to_last_digit))
    return Arrival{*time_s, true};
  if (const std::size_t colon = text.find(':'); colon != std::string_view::npos && colon >= 2) {
    if (const auto time_s = TimeOfDayS(text.substr(colon - 2))) return Arrival{*time_s};
  }
  // A whole number could as well be a line's number.
  const std::size_t digits = std::ranges::find_if_not(text, IsDecimal) - text.begin();
  if (!text.substr(digits).starts_with('.') || digits > 10) return std::nullopt;
  return Arrival{DecimalValue(text.substr(0, digits)) + FractionS(text.substr(digits)),
                 digits >= 9};
}

}  // namespace radartrack::asterix
