#include "radartrack/core/formats/text/times.h"

#include <fmt/chrono.h>

#include <cmath>

#include "radartrack/core/geometry/units.h"

namespace radartrack {
namespace {

// Takes the parts of a date or time from the front of a text.
class TimeScanner {
 public:
  struct Digits {
    std::int64_t value = 0;
    int count = 0;
  };

  explicit TimeScanner(std::string_view text) : rest_(text) {}

  bool AtEnd() const { return rest_.empty(); }

  // The letter taken, which is one of `letters`, or zero.
  char TakeOneOf(std::string_view letters) {
    if (AtEnd() || letters.find(rest_.front()) == std::string_view::npos) return '\0';
    const char letter = rest_.front();
    rest_.remove_prefix(1);
    return letter;
  }

  bool TakeWord(std::string_view lower_case) {
    if (rest_.size() < lower_case.size()) return false;
    for (std::size_t i = 0; i < lower_case.size(); ++i) {
      if ((rest_[i] | 0x20) != lower_case[i]) return false;
    }
    rest_.remove_prefix(lower_case.size());
    return true;
  }

  Digits TakeDigits(int most) {
    Digits digits;
    for (; digits.count < most && !AtEnd() && rest_[0] >= '0' && rest_[0] <= '9'; ++digits.count) {
      digits.value = 10 * digits.value + (rest_[0] - '0');
      rest_.remove_prefix(1);
    }
    return digits;
  }

  std::optional<std::chrono::sys_days> TakeDate(DateOrder order) {
    const Digits first = TakeDigits(8);
    if (first.count == 8) {
      return Civil(first.value / 10000, first.value / 100 % 100, first.value % 100);
    }
    const char mark = TakeOneOf("-/.");
    const Digits second = TakeDigits(2);
    if (mark == '\0' || TakeOneOf("-/.") != mark) return std::nullopt;
    const Digits third = TakeDigits(4);
    if (first.count == 4) return Civil(first.value, second.value, third.value);
    if (third.count != 4) return std::nullopt;

    const auto day_first = Civil(third.value, second.value, first.value);
    const auto month_first = Civil(third.value, first.value, second.value);
    if (order == DateOrder::kMonthFirst && mark != '.') return month_first;
    if (order == DateOrder::kDayFirst || mark == '.' || !month_first) return day_first;
    return !day_first || day_first == month_first ? month_first : std::nullopt;
  }

  // Nanoseconds from midnight UTC. On its own, "12:30" could be minutes and seconds.
  std::optional<std::int64_t> TakeClock(bool after_date) {
    Digits hours = TakeDigits(2);
    const bool colons = TakeOneOf(":") != '\0';
    const Digits minutes = TakeDigits(2);
    const bool has_seconds = !colons || TakeOneOf(":") != '\0';
    const Digits seconds = has_seconds ? TakeDigits(2) : Digits{0, 2};
    if (hours.count == 0 || minutes.count != 2 || seconds.count != 2 || hours.value > 24 ||
        minutes.value > 59 || seconds.value > 60 || (!after_date && !(colons && has_seconds))) {
      return std::nullopt;
    }
    const auto nanoseconds = has_seconds ? TakeFraction() : 0;
    TakeBlank();
    if (const bool afternoon = TakeWord("pm"); afternoon || TakeWord("am")) {
      if (hours.value > 12) return std::nullopt;
      hours.value = hours.value % 12 + (afternoon ? 12 : 0);
      TakeBlank();
    }
    const auto zone_minutes = TakeZone();
    if (!nanoseconds || !zone_minutes) return std::nullopt;
    return ((hours.value * 60 + minutes.value - *zone_minutes) * 60 + seconds.value) * kBillion +
           *nanoseconds;
  }

  static constexpr std::int64_t kBillion = 1'000'000'000;

 private:
  static std::optional<std::chrono::sys_days> Civil(std::int64_t year, std::int64_t month,
                                                    std::int64_t day) {
    if (month > 12 || day > 31) return std::nullopt;
    const auto date =
        std::chrono::year(static_cast<int>(year)) / static_cast<int>(month) / static_cast<int>(day);
    return date.ok() ? std::optional<std::chrono::sys_days>(date) : std::nullopt;
  }

  void TakeBlank() {
    if (rest_.starts_with("\u202f")) rest_.remove_prefix(3);
    TakeOneOf(" ");
  }

  std::optional<std::int64_t> TakeFraction() {
    const char mark = TakeOneOf(".,:");
    if (mark == '\0') return 0;
    Digits fraction = TakeDigits(9);
    TakeDigits(18);
    // After a colon come milliseconds, which may have lost their leading zeros.
    if (fraction.count == 0) return std::nullopt;
    if (mark == ':' && fraction.count < 3) fraction.count = 3;
    for (; fraction.count < 9; ++fraction.count) fraction.value *= 10;
    return fraction.value;
  }

  std::optional<std::int64_t> TakeZone() {
    if (TakeWord("z")) return 0;
    if (!TakeWord("utc")) TakeWord("gmt");
    const char sign = TakeOneOf("+-");
    if (sign == '\0') return 0;
    const Digits hours = TakeDigits(2);
    TakeOneOf(":");
    const Digits minutes = TakeDigits(2);
    if (hours.count == 0 || hours.value > 14 || minutes.value > 59) return std::nullopt;
    return (sign == '-' ? -1 : 1) * (hours.value * 60 + minutes.value);
  }

  std::string_view rest_;
};

}  // namespace

std::optional<std::chrono::sys_days> ParseDate(std::string_view text, DateOrder order) {
  TimeScanner scanner(text);
  const auto date = scanner.TakeDate(order);
  return scanner.AtEnd() ? date : std::nullopt;
}

std::optional<double> ParseTimeOfDay(std::string_view text) {
  TimeScanner scanner(text);
  const auto nanoseconds = scanner.TakeClock(false);
  if (!nanoseconds || !scanner.AtEnd()) return std::nullopt;
  return static_cast<double>(*nanoseconds) / TimeScanner::kBillion;
}

std::optional<double> ParseDateTime(std::string_view text, DateOrder order) {
  TimeScanner scanner(text);
  const auto date = scanner.TakeDate(order);
  scanner.TakeOneOf(",");
  if (!date || scanner.TakeOneOf("Tt _") == '\0') return std::nullopt;
  const auto nanoseconds = scanner.TakeClock(true);
  if (!nanoseconds || !scanner.AtEnd()) return std::nullopt;
  return UnixTime(*date) + static_cast<double>(*nanoseconds) / TimeScanner::kBillion;
}

double UnixTime(std::chrono::sys_days date) {
  return static_cast<double>(date.time_since_epoch().count()) * kSecondsPerDay;
}

bool IsUnixTime(double time_s) { return time_s >= 1e8; }

double OnNearestDay(double time_of_day_s, double near_s) {
  return time_of_day_s + kSecondsPerDay * std::round((near_s - time_of_day_s) / kSecondsPerDay);
}

std::string IsoTime(double time_s) {
  constexpr double kYear9999S = 2.534e11;
  const std::int64_t milliseconds = std::llround(1e3 * std::clamp(time_s, -6e10, kYear9999S));
  const std::int64_t fraction = (milliseconds % 1000 + 1000) % 1000;
  return fmt::format("{:%FT%T}.{:03}Z", fmt::gmtime((milliseconds - fraction) / 1000), fraction);
}

std::string DescribeTime(double time_s) {
  if (!(time_s >= 0 && time_s < 1e11)) return fmt::format("{} s", time_s);
  const auto seconds = static_cast<std::int64_t>(time_s);
  const std::chrono::days days(seconds / 86400);
  std::string clock =
      fmt::format("{:02}:{:02}:{:02}", seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
  if (!IsUnixTime(time_s)) {
    return days.count() == 0 ? clock : fmt::format("{} on day {}", clock, days.count() + 1);
  }
  const std::chrono::year_month_day date{std::chrono::sys_days(days)};
  return fmt::format("{}-{:02}-{:02} {} UTC", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), clock);
}

}  // namespace radartrack
