#include "radartrack/core/formats/time_window.h"

#include <fmt/core.h>

#include <limits>
#include <map>
#include <utility>

#include "radartrack/core/formats/text/numbers.h"
#include "radartrack/core/formats/text/times.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack {
namespace {

constexpr std::size_t kMostHeldPoses = 4096;

double ResolveBound(const TimeBound& bound, double start_s) {
  if (bound.kind == TimeBound::Kind::kLogTime) return bound.seconds;
  if (bound.kind == TimeBound::Kind::kAfterStart) return start_s + bound.seconds;
  // A time of day may lie up to three hours before the start, and so up to 21 after it.
  return OnNearestDay(bound.seconds, start_s + 9 * 3600);
}

// It reads to the very end, since a log that loops or is out of order may re-enter the window.
class WindowedReader final : public InputReader {
 public:
  WindowedReader(std::unique_ptr<InputReader> reader, const TimeWindow& window, ReadReport& report)
      : reader_(std::move(reader)),
        window_(window),
        plots_outside_(report.Skipped("plots outside --from and --to")) {}

  bool Next(Input& input) override {
    if (!waiting_) {
      if (!NextInside(input)) return false;
      if (poses_.empty()) return true;
      waiting_ = std::move(input);
    }
    if (poses_.empty()) {
      input = *std::exchange(waiting_, std::nullopt);
    } else {
      input = std::move(poses_.extract(poses_.begin()).mapped());
    }
    return true;
  }

 private:
  bool NextInside(Input& input) {
    while (reader_->Next(input)) {
      const std::optional<double> time_s = TimeOf(input);
      if (!time_s) return true;
      if (!std::exchange(started_, true)) Start(*time_s);
      if (*time_s >= from_s_ && *time_s <= to_s_) return true;
      plots_outside_ += std::holds_alternative<Plot>(input) ? 1 : 0;
      const auto* pose = std::get_if<SensorPose>(&input);
      if (pose != nullptr && *time_s < from_s_ && poses_.size() < kMostHeldPoses) {
        poses_.insert_or_assign(pose->sensor, *pose);
      }
    }
    return false;
  }

  void Start(double start_s) {
    if (window_.from) from_s_ = ResolveBound(*window_.from, start_s);
    if (window_.to) to_s_ = ResolveBound(*window_.to, start_s);
    if (from_s_ > to_s_) {
      throw FormatError(fmt::format("--from is {}, which is after --to, {}", DescribeTime(from_s_),
                                    DescribeTime(to_s_)));
    }
  }

  std::unique_ptr<InputReader> reader_;
  TimeWindow window_;
  std::uint64_t& plots_outside_;
  bool started_ = false;
  double from_s_ = -std::numeric_limits<double>::infinity();
  double to_s_ = std::numeric_limits<double>::infinity();
  std::map<std::string, SensorPose> poses_;
  std::optional<Input> waiting_;  // The first input inside, while the poses go ahead of it.
};

}  // namespace

TimeBound ParseTimeBound(std::string_view text) {
  using enum TimeBound::Kind;
  if (const auto seconds = ParseNumber(text)) {
    return {text.starts_with('+') ? kAfterStart : kLogTime, *seconds};
  }
  if (const auto seconds = ParseDateTime(text)) return {kLogTime, *seconds};
  if (const auto date = ParseDate(text)) return {kLogTime, UnixTime(*date)};
  for (const std::string_view missing : {"", ":00"}) {
    if (const auto seconds = ParseTimeOfDay(fmt::format("{}{}", text, missing))) {
      return {kTimeOfDay, *seconds};
    }
  }
  throw FormatError(fmt::format(
      "{} is not a time: give seconds, +SECONDS after the start, HH:MM:SS or 2024-02-01T08:15:00Z",
      Quoted(text)));
}

std::unique_ptr<InputReader> SelectTimes(std::unique_ptr<InputReader> reader,
                                         const TimeWindow& window, ReadReport& report) {
  if (!window.bounded()) return reader;
  return std::make_unique<WindowedReader>(std::move(reader), window, report);
}

}  // namespace radartrack
