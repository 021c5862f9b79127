#include "radartrack/server/scenes/ticks/idle_clock.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace radartrack::server {
namespace {

constexpr double kJitterS = 1;
constexpr double kMaxHoldS = 15;

double SecondsBetween(IdleClock::Time earlier, IdleClock::Time later) {
  return std::chrono::duration<double>(later - earlier).count();
}

double PlotSpanS(std::span<const Input> inputs) {
  double first_s = std::numeric_limits<double>::infinity();
  double last_s = -first_s;
  for (const Input& input : inputs) {
    const auto* plot = std::get_if<Plot>(&input);
    if (plot == nullptr || !std::isfinite(plot->time_s)) continue;
    first_s = std::min(first_s, plot->time_s);
    last_s = std::max(last_s, plot->time_s);
  }
  return std::max(0.0, last_s - first_s);
}

double LongestDelayS(const SceneStatus& status) {
  double delay_s = 0;
  for (const SensorStatus& sensor : status.sensors)
    delay_s = std::max(delay_s, sensor.config.delay_s);
  return delay_s;
}

bool HasSomethingToEnd(const SceneStatus& status) {
  const SceneCounters& now = status.counters;
  return now.tracks_tentative + now.tracks_confirmed + now.tracks_coasting + now.tracks_lost > 0 ||
         std::ranges::any_of(status.sensors, [](const SensorStatus& sensor) {
           return sensor.state != SensorState::kWaiting && sensor.state != SensorState::kSilent;
         });
}

}  // namespace

void IdleClock::Hear(Time now, std::span<const Input> inputs, const SceneStatus& status) {
  const double pause_s = scene_time_s_ ? SecondsBetween(heard_, now) : 0;
  recent_holds_s_.at(batches_++ % recent_holds_s_.size()) =
      std::min(kMaxHoldS, std::max(pause_s, PlotSpanS(inputs)));
  scene_time_s_ = status.time_s;
  heard_ = now;
}

std::optional<IdleClock::Time> IdleClock::NextDue(const SceneStatus& status) const {
  if (!scene_time_s_ || !HasSomethingToEnd(status)) return std::nullopt;
  return heard_ + std::chrono::ceil<Time::duration>(std::chrono::duration<double>(LagS(status)));
}

std::optional<ClockTick> IdleClock::Poll(Time now, const SceneStatus& status) {
  const std::optional<Time> due = NextDue(status);
  if (!due || now < *due) return std::nullopt;
  // Time runs on from where the slowest sensor has got to.
  const double trailing_s = std::max(0.0, status.wait_s - LongestDelayS(status));
  return ClockTick{.time_s = *scene_time_s_ - trailing_s + SecondsBetween(*due, now),
                   .kind = ClockTick::Kind::kIdle};
}

double IdleClock::LagS(const SceneStatus& status) const {
  if (status.options.tick_after_s) return *status.options.tick_after_s;
  double hold_s = std::ranges::max(recent_holds_s_);
  for (const SensorStatus& sensor : status.sensors) {
    const SensorConfig& config = sensor.config;
    if (config.rotating == true) hold_s = std::max(hold_s, config.scan_period_s.value_or(0));
  }
  return status.options.reorder_window_s.value_or(0) + LongestDelayS(status) + hold_s + kJitterS;
}

}  // namespace radartrack::server
