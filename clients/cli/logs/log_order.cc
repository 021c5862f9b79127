#include "radartrack/clients/cli/logs/log_order.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "radartrack/clients/cli/reports/sensor_summary.h"

namespace radartrack::cli {
namespace {

constexpr std::size_t kMostOrderedSensors = 4096;
// A longer step forward is believed only when the next plot bears it out.
constexpr double kLongestLoneStepS = 15;
// The most that the reorder window and the lag may be set to.
constexpr double kLongestWaitS = 3600;

// The sensor that is worst by some measure.
struct Worst {
  void Consider(const std::string& id, double value_s) {
    if (value_s > seconds) *this = {id, value_s};
  }

  std::string sensor;
  double seconds = 0;
};

// With room to spare, as the next log will be a little worse.
double Allowance(double seconds) { return std::ceil(1.25 * seconds); }

std::string AdviseSorting(const Worst& disorder, double behind_s, bool clock_jumped) {
  const double window_s = Allowance(behind_s);
  return fmt::format(
      "the log is out of order, with steps back of up to {:.1f} s by {}. {} by time, as --sort "
      "does for a table{}",
      disorder.seconds, SensorName(disorder.sensor),
      clock_jumped ? "Unless its clock really restarts, sort it" : "Sort it",
      window_s <= kLongestWaitS
          ? fmt::format(", or allow for them with --reorder-window {}", window_s)
          : "");
}

}  // namespace

void LogOrder::Newest::Add(double next_s) {
  const double previous_s = std::exchange(last_s, next_s);
  time_s = std::max(time_s,
                    next_s <= time_s + kLongestLoneStepS ? next_s : std::min(next_s, previous_s));
}

void LogOrder::Add(const Plot& plot) {
  if (!std::isfinite(plot.time_s)) return;
  auto entry = sensors_.begin();
  if (sensors_.size() != 1 || entry->first != plot.sensor) entry = sensors_.find(plot.sensor);
  if (entry == sensors_.end()) {
    if (sensors_.size() == kMostOrderedSensors) return;
    entry = sensors_.emplace(plot.sensor, SensorOrder{.joined_at_s = newest_s_}).first;
  }
  SensorOrder& own = entry->second;
  own.step_back_s = std::max(own.step_back_s, own.newest.time_s - plot.time_s);
  const double trail_s = std::max(0.0, newest_s_ - plot.time_s);
  own.trail_s = std::max(own.trail_s, trail_s);
  own.fall_s = std::max(own.fall_s, trail_s - std::exchange(own.last_trail_s, trail_s));
  own.newest.Add(plot.time_s);
  own.interleaved |= newest_s_ > std::max(own.joined_at_s, own.newest.time_s);
  newest_s_ = std::max(newest_s_, own.newest.time_s);
}

double LogOrder::longest_step_back_s() const {
  double longest_s = 0;
  for (const auto& [id, order] : sensors_) longest_s = std::max(longest_s, order.step_back_s);
  return longest_s;
}

std::vector<std::string> LogOrder::Advice(const SceneStatus& status) const {
  const bool clock_jumped = status.counters.clock_jumps > 0;
  const double window_s = status.options.reorder_window_s.value_or(0);
  const double max_lag_s = status.options.max_lag_s.value_or(0);
  // The log's times say nothing of who trails whom if they are on different clocks.
  const bool one_clock = std::ranges::all_of(status.sensors, [&](const SensorStatus& sensor) {
    return std::abs(sensor.clock_offset_s) <= window_s;
  });

  Worst disorder;
  Worst lag;
  Worst stall;
  double behind_s = 0;
  for (const SensorStatus& sensor : status.sensors) {
    const std::string& id = sensor.config.id;
    const SensorOrder* order = Find(id);
    if (order == nullptr) continue;
    // One sensor's whole log follows another's, which looks like a clock that is behind.
    const bool appended = !order->interleaved && order->step_back_s <= window_s &&
                          order->trail_s > max_lag_s + window_s;
    const bool misjudged = appended && (sensor.plots_dropped > 0 || !one_clock);
    if (sensor.plots_late == 0 && !clock_jumped && !misjudged) continue;
    // A scene gives up on a sensor that pauses, however long a lag it would allow.
    const bool gradual = order->fall_s <= window_s + sensor.config.scan_period_s.value_or(0);
    behind_s = std::max(behind_s, one_clock || appended ? order->trail_s : order->step_back_s);
    if (appended) {
      disorder.Consider(id, order->trail_s);
    } else if (order->step_back_s > window_s) {
      disorder.Consider(id, order->step_back_s);
    } else if (sensor.plots_late > 0 && sensor.lag_s > max_lag_s && (gradual || !one_clock)) {
      lag.Consider(id, one_clock ? order->trail_s : sensor.lag_s);
    } else if (sensor.plots_late > 0 && one_clock && order->trail_s > window_s) {
      stall.Consider(id, order->trail_s);
    }
  }

  std::vector<std::string> advice;
  if (disorder.seconds > 0) advice.push_back(AdviseSorting(disorder, behind_s, clock_jumped));
  if (lag.seconds > 0 && Allowance(lag.seconds) <= kLongestWaitS) {
    advice.push_back(fmt::format(
        "{} trails the others by up to {:.1f} s. Wait for it with --max-lag {} (tracker.max_lag_s)",
        SensorName(lag.sensor), lag.seconds, Allowance(lag.seconds)));
  }
  if (stall.seconds > 0 && Allowance(behind_s) <= kLongestWaitS) {
    advice.push_back(fmt::format(
        "{} trails the others by up to {:.1f} s, and fell behind faster than the scene can follow. "
        "Always wait so long with --reorder-window {}",
        SensorName(stall.sensor), stall.seconds, Allowance(behind_s)));
  }
  return advice;
}

std::vector<std::string> LogOrder::AdviceOnFirstLatePlot() const {
  Worst disorder;
  double behind_s = 0;
  for (const auto& [id, order] : sensors_) {
    disorder.Consider(id, order.step_back_s);
    behind_s = std::max(behind_s, order.trail_s);
  }
  // Where a sensor trails, the rejection has said so.
  if (disorder.seconds == 0 || behind_s > 2 * disorder.seconds) return {};
  return {AdviseSorting(disorder, behind_s, false)};
}

// The plots of a scene's only sensor need not name it.
const LogOrder::SensorOrder* LogOrder::Find(const std::string& sensor) const {
  auto entry = sensors_.find(sensor);
  if (entry == sensors_.end()) entry = sensors_.find("");
  return entry == sensors_.end() ? nullptr : &entry->second;
}

}  // namespace radartrack::cli
