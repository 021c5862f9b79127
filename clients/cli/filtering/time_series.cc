#include "radartrack/clients/cli/filtering/time_series.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/logs/log_flags.h"
#include "radartrack/clients/cli/output/console.h"
#include "radartrack/core/evaluation/statistics.h"
#include "radartrack/core/formats/text/csv_reader.h"
#include "radartrack/core/formats/text/times.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::cli {
namespace {

constexpr auto kSeriesTimeUnits =
    std::to_array<std::string_view>({"s", "ms", "us", "ns", "min", "h"});
constexpr std::array kSeriesTimeUnitSeconds = {1.0, 1e-3, 1e-6, 1e-9, 60.0, 3600.0};

bool NamesATime(std::string_view column) {
  const std::string name = NormalName(column);
  const std::string first_word = name.substr(0, name.find('_'));
  return first_word == "t" || first_word == "time" || first_word == "timestamp" ||
         first_word == "date" || first_word == "datetime";
}

// Turns the rows of a table into samples.
class SampleReader {
 public:
  SampleReader(const SeriesFlags& flags, ReadReport& report)
      : flags_(flags),
        table_(flags.path, flags.text, report),
        rate_(Named(flags.rate_column)),
        known_acceleration_(Named(flags.known_acceleration_column)),
        value_(Named(flags.value_column)),
        time_(Named(flags.time_column)) {
    if (!time_) time_ = OnlyTimeColumn();
    if (!value_) value_ = OnlyOtherColumn();
    if (time_) time_unit_s_ = TimeUnitSeconds();
  }

  const std::string& value_name() const { return table_.columns()[*value_]; }

  std::vector<SeriesSample> ReadAll() {
    std::vector<SeriesSample> samples;
    while (table_.Next()) {
      SeriesSample sample;
      if (ReadTime(sample.time_s) && ReadNumber(value_, sample.value) &&
          ReadNumber(rate_, sample.rate) &&
          ReadNumber(known_acceleration_, sample.known_acceleration)) {
        samples.push_back(sample);
      }
    }
    return samples;
  }

 private:
  std::optional<std::size_t> Named(const std::string& name) const {
    return name.empty() ? std::nullopt : std::optional(table_.Require(name));
  }

  std::vector<std::size_t> UnusedColumns() const {
    std::vector<std::size_t> unused;
    for (std::size_t i = 0; i < table_.columns().size(); ++i) {
      const bool used = i == time_ || i == value_ || i == rate_ || i == known_acceleration_;
      if (!used && !table_.columns()[i].empty()) unused.push_back(i);
    }
    return unused;
  }

  [[noreturn]] void Ask(std::string_view question) const {
    throw UsageError(fmt::format("{}. The columns are {}", question, QuotedList(table_.columns())));
  }

  std::optional<std::size_t> OnlyTimeColumn() const {
    std::vector<std::size_t> found = UnusedColumns();
    std::erase_if(found, [this](std::size_t i) { return !NamesATime(table_.columns()[i]); });
    if (found.size() == 1) return found.front();
    if (!found.empty()) Ask("several columns could be the time: name one with --time");
    if (!flags_.interval_s) Ask("name the time's column with --time, or give --interval");
    return std::nullopt;
  }

  std::size_t OnlyOtherColumn() const {
    const std::vector<std::size_t> unused = UnusedColumns();
    if (unused.size() != 1) Ask("name the column to filter with --value");
    return unused.front();
  }

  // From the flag, or from the last word of the column's name.
  std::optional<double> TimeUnitSeconds() const {
    if (flags_.time_unit) return kSeriesTimeUnitSeconds[*flags_.time_unit];
    const std::string name = NormalName(table_.columns()[*time_]);
    const auto unit = std::ranges::find(kSeriesTimeUnits, name.substr(name.rfind('_') + 1));
    if (unit == kSeriesTimeUnits.end()) return std::nullopt;
    return kSeriesTimeUnitSeconds[unit - kSeriesTimeUnits.begin()];
  }

  bool ReadTime(double& time_s) {
    if (!time_) {
      time_s = static_cast<double>(table_.row()) * *flags_.interval_s;
      return true;
    }
    const std::optional<double> parsed_s = ParseTime(table_.cells()[*time_]);
    if (!parsed_s) return Reject(*time_, "a time");
    last_time_s_ = time_s = *parsed_s;
    return true;
  }

  std::optional<double> ParseTime(std::string_view cell) {
    if (const auto number = table_.Number(*time_)) {
      constexpr double kLatestPlausibleS = 1e11;
      if (!time_unit_s_ && std::abs(*number) > kLatestPlausibleS) {
        throw UsageError(
            fmt::format("line {}: the time {} is too large to be in seconds. Give "
                        "its unit with --time-unit",
                        table_.line(), Quoted(cell)));
      }
      return *number * time_unit_s_.value_or(1);
    }
    if (const auto time_of_day_s = ParseTimeOfDay(cell)) {
      return OnNearestDay(*time_of_day_s, last_time_s_.value_or(*time_of_day_s));
    }
    if (const auto date = ParseDate(cell)) return UnixTime(*date);
    return ParseDateTime(cell);
  }

  bool ReadNumber(std::optional<std::size_t> column, std::optional<double>& number) {
    if (!column || IsMissing(table_.cells()[*column])) return true;
    number = table_.Number(*column);
    return number || Reject(*column, "a number");
  }

  bool Reject(std::size_t column, std::string_view expected) {
    table_.Reject(fmt::format("{} is {}, which is not {}", Quoted(table_.columns()[column]),
                              Quoted(table_.cells()[column]), expected));
    return false;
  }

  const SeriesFlags& flags_;
  CsvReader table_;
  std::optional<std::size_t> rate_;
  std::optional<std::size_t> known_acceleration_;
  std::optional<std::size_t> value_;
  std::optional<std::size_t> time_;
  std::optional<double> time_unit_s_;
  std::optional<double> last_time_s_;
};

double MedianIntervalS(const std::vector<SeriesSample>& samples) {
  std::vector<double> intervals_s;
  std::optional<double> last_s;
  for (const SeriesSample& sample : samples) {
    if (!sample.value) continue;
    if (last_s && sample.time_s > *last_s) intervals_s.push_back(sample.time_s - *last_s);
    last_s = sample.time_s;
  }
  return intervals_s.empty() ? 1 : Quantile(intervals_s, 0.5);
}

}  // namespace

void SeriesFlags::Declare(Flags& flags) {
  flags.Add("FILE", "FILE", path, "A CSV table with a row for each measurement")->required();
  flags.Add("--value", "COLUMN", value_column,
            "What to filter, by name or place. By default, the only column besides the time");
  flags.Add("--time", "COLUMN", time_column, "By default, the one called time, t or timestamp");
  flags.AddChoice("--time-unit", kSeriesTimeUnits, time_unit,
                  "By default, the last word of the column's name, or else seconds");
  flags
      .Add("--interval", "SECONDS", interval_s,
           "Between rows that have no time. Also the interval that --index or --alpha is meant "
           "for, which is otherwise the median")
      ->check(Within(1e-9, 1e9));
  flags.Add("--rate", "COLUMN", rate_column,
            "The value's measured change a second, for a complementary or Kalman filter");
  flags.Add("--known-acceleration", "COLUMN", known_acceleration_column,
            "An acceleration known to act during the interval that ends at each row");
  flags.AddSwitch("--strict", strict, "Fail at a row that cannot be read");
  DeclareTextFlags(flags, text);
}

TimeSeries ReadTimeSeries(const SeriesFlags& flags) {
  WarningLimiter warnings;
  ReadReport report([&](std::string_view message) { warnings.Warn("the table", message); },
                    flags.strict);
  SampleReader reader(flags, report);
  TimeSeries series{reader.value_name(), reader.ReadAll()};
  for (const auto& [what, count] : report.lost()) {
    PrintWarning(fmt::format("{} left out: {}", what, count));
  }
  if (std::ranges::none_of(series.samples,
                           [](const auto& sample) { return sample.value.has_value(); })) {
    throw FormatError(
        fmt::format("{}: no row has a time and a number in {}", flags.path, Quoted(series.name)));
  }
  if (!std::ranges::is_sorted(series.samples, {}, &SeriesSample::time_s)) {
    PrintWarning("the rows are not in order of time, so they were sorted");
    std::ranges::stable_sort(series.samples, {}, &SeriesSample::time_s);
  }
  series.interval_s = flags.interval_s ? *flags.interval_s : MedianIntervalS(series.samples);
  return series;
}

}  // namespace radartrack::cli
