#include "radartrack/core/formats/asterix/timing/clock.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/formats/text/times.h"

namespace radartrack::asterix {
namespace {

constexpr double kTruncationS = 512;
// Times this close run on from each other. It is over two turns of the slowest radars.
constexpr double kContinuityS = 30;

bool RunsOn(double time_s, double from_s) { return std::abs(time_s - from_s) <= kContinuityS; }

// A day is not a whole number of 512 s cycles, and the count restarts at midnight.
double NearestTruncated(double stamp_s, double near_s) {
  const double today_s = std::floor(near_s / kSecondsPerDay) * kSecondsPerDay;
  const double last_s =
      stamp_s + std::floor((kSecondsPerDay - stamp_s) / kTruncationS) * kTruncationS;
  double best_s =
      today_s +
      std::clamp(stamp_s + std::round((near_s - today_s - stamp_s) / kTruncationS) * kTruncationS,
                 stamp_s, last_s);
  for (const double other_s :
       {today_s - kSecondsPerDay + last_s, today_s + kSecondsPerDay + stamp_s}) {
    if (std::abs(other_s - near_s) < std::abs(best_s - near_s)) best_s = other_s;
  }
  return best_s;
}

// The anchor's time, moved on by what the recorder has counted since.
double Projected(const Anchor& anchor, const std::optional<Arrival>& arrival) {
  if (!anchor.arrival || !arrival) return anchor.time_s;
  const double elapsed_s = arrival->time_s - anchor.arrival->time_s;
  const bool knows_days = (arrival->dated && anchor.arrival->dated) || arrival->counts_days;
  return anchor.time_s + (knows_days ? elapsed_s : OnNearestDay(elapsed_s, 0));
}

}  // namespace

Clock::Clock(std::optional<std::chrono::sys_days> date, const ReadReport& report)
    : date_given_(date.has_value()), report_(report) {
  if (date) first_midnight_s_ = UnixTime(*date);
}

bool Clock::WantsTimeOfDay(const SensorClock& sensor, const Message& message) const {
  if (message.stamp == Message::Stamp::kTimeOfDay || sensor.waited_in_vain) return false;
  if (!sensor.anchor) return true;
  if (message.stamp == Message::Stamp::kNone) return false;
  const double previous_s = sensor.anchor->time_s;
  return !RunsOn(Projected(*sensor.anchor, message.arrival), previous_s) ||
         !RunsOn(NearestTruncated(message.stamp_s, previous_s), previous_s);
}

void Clock::Foresee(SensorClock& sensor, const Message& later) {
  sensor.anchor = {PlaceOnDay(sensor, later), later.arrival};
}

std::optional<double> Clock::Resolve(SensorClock& sensor, const Message& message) {
  if (!latest_ && date_given_ && message.arrival && message.arrival->dated &&
      std::abs(message.arrival->time_s - first_midnight_s_ - kSecondsPerDay / 2) > kSecondsPerDay) {
    report_.Warn("the log has a date of its own, so the date that was given is not used");
  }
  if (message.scan_period_s) sensor.beam.SetPeriod(*message.scan_period_s);
  if (message.stamp == Message::Stamp::kTimeOfDay) return ResolveTimeOfDay(sensor, message);
  if (message.stamp == Message::Stamp::kTruncated) return ResolveTruncated(sensor, message);
  return ResolveUnstamped(sensor, message);
}

double Clock::ResolveTimeOfDay(SensorClock& sensor, const Message& message) {
  const double time_s = PlaceOnDay(sensor, message);
  if (!sensor.has_time_of_day || RunsOn(time_s, sensor.anchor->time_s) ||
      (sensor.suspect_s && RunsOn(time_s, *sensor.suspect_s)) ||
      RunsOn(time_s, Projected(*sensor.anchor, message.arrival))) {
    Believe(sensor, time_s, message);
    sensor.suspect_s.reset();
  } else {
    sensor.suspect_s = time_s;
  }
  sensor.has_time_of_day = true;
  sensor.waited_in_vain = false;
  if (message.kind == Message::Kind::kService && message.azimuth_deg) {
    sensor.beam.Mark(time_s, *message.azimuth_deg);
  }
  return time_s;
}

double Clock::ResolveTruncated(SensorClock& sensor, const Message& message) {
  if (!sensor.anchor && !latest_ && !message.arrival) {
    report_.Warn(
        "CAT001 times repeat every 512 s, and the log does not begin with a CAT002 message or any "
        "other clock; it is taken to start in the first 512 s of the day");
  }
  const Anchor anchor = sensor.anchor ? *sensor.anchor : Anchor{Now(message), message.arrival};
  const double expected_s = Projected(anchor, message.arrival);
  double time_s = NearestTruncated(message.stamp_s, expected_s);
  if (!RunsOn(time_s, expected_s)) {
    for (const double near_s : {latest_ ? Now(message) : expected_s, anchor.time_s}) {
      const double other_s = NearestTruncated(message.stamp_s, near_s);
      if (RunsOn(other_s, near_s)) time_s = other_s;
    }
  }
  Believe(sensor, time_s, message);
  return time_s;
}

std::optional<double> Clock::ResolveUnstamped(SensorClock& sensor, const Message& message) {
  if (!sensor.anchor && !latest_ && !message.arrival) return std::nullopt;
  const bool own_clock = sensor.anchor && (message.arrival || sensor.has_time_of_day || !latest_);
  const double now_s = own_clock ? Projected(*sensor.anchor, message.arrival) : Now(message);
  const double time_s = message.azimuth_deg
                            ? sensor.beam.Crossing(*message.azimuth_deg, now_s).value_or(now_s)
                            : now_s;
  sensor.anchor = {message.arrival ? now_s : time_s, message.arrival};
  if (!latest_) latest_ = sensor.anchor;
  return time_s;
}

void Clock::Believe(SensorClock& sensor, double time_s, const Message& message) {
  sensor.anchor.emplace(time_s, message.arrival);
  latest_.emplace(time_s, message.arrival);
}

double Clock::PlaceOnDay(const SensorClock& sensor, const Message& message) const {
  if (sensor.anchor) {
    const double time_s = OnNearestDay(message.stamp_s, sensor.anchor->time_s);
    if (RunsOn(time_s, sensor.anchor->time_s)) return time_s;
  }
  return OnNearestDay(message.stamp_s, Now(message));
}

// The best guess at the present that does not rest on the message's own sensor.
double Clock::Now(const Message& message) const {
  if (latest_) return Projected(*latest_, message.arrival);
  if (message.arrival && message.arrival->dated) return message.arrival->time_s;
  const bool by_arrival = message.arrival && message.stamp != Message::Stamp::kTimeOfDay;
  return first_midnight_s_ + (by_arrival ? message.arrival->time_s : message.stamp_s);
}

}  // namespace radartrack::asterix
