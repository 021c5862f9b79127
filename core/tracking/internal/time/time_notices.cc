#include <fmt/core.h>
#include <cmath>
#include "radartrack/core/tracking/internal/time/timekeeper.h"

namespace radartrack {
namespace {

constexpr double kScansBeforeLagNotice = 8;
// A lag is announced again when it has changed by this factor.
constexpr double kLagNews = 1.6;
constexpr double kLagMargin = 1.2;

}  // namespace

Rejection Timekeeper::Late(const Measurement& plot, Outlet out) const {
  Sensor& sensor = out.sink.sensors()[plot.sensor];
  ++sensor.timing.plots_late;
  const SensorProgress& own = watermarks_[plot.sensor];
  const double window_s = Window();
  const double disorder_s = own.clock.time_s() - plot.time_s;
  const double lag_s = watermarks_.NewestOfLive(out.sink.sensors(), plot.sensor) - plot.time_s;
  const double max_lag_s = *out.scene.settings.options.max_lag_s;
  std::string cause;
  if (disorder_s > window_s) {
    cause = fmt::format("{:.3f} s late, and the reorder window (tracker.reorder_window_s) is {} s",
                        disorder_s, window_s);
  } else if (lag_s > max_lag_s + window_s) {
    cause = fmt::format(
        "{:.3f} s behind the other sensors, and the scene waits {} s at most (tracker.max_lag_s)",
        lag_s, max_lag_s);
  } else if (lag_s > window_s) {
    cause = fmt::format(
        "{:.3f} s behind the other sensors, and the scene was not yet waiting for it (delay_s "
        "makes it wait always)",
        lag_s);
  } else {
    cause =
        fmt::format("late: the scene is complete up to {:.3f} s", settled_s() + sensor.bias.time_s);
  }
  return {Rejection::Cause::kLate,
          fmt::format("time_s {:.3f} of {} is {}", plot.time_s + sensor.bias.time_s, sensor.name(),
                      cause)};
}

Rejection Timekeeper::Overtaken(const Measurement& plot, Sensor& sensor) {
  ++sensor.timing.plots_late;
  return {Rejection::Cause::kLate,
          fmt::format("time_s {:.3f} of {} has passed, now that its clock is corrected; "
                      "time_bias_s corrects it from the start",
                      plot.time_s + sensor.bias.time_s, sensor.name())};
}

Rejection Timekeeper::Refuse(const Measurement& plot, Outlet out) const {
  Sensor& sensor = out.sink.sensors()[plot.sensor];
  if (plot.time_s < time_s() && !sensor.timing.set_aside) return Late(plot, out);
  ++sensor.timing.plots_dropped;
  const double lead_s = plot.time_s - time_s();
  return {Rejection::Cause::kInvalidValue,
          fmt::format("time_s {:.3f} of {} is wild, {:.3f} s {} the rest",
                      plot.time_s + sensor.bias.time_s, sensor.name(), std::abs(lead_s),
                      lead_s > 0 ? "ahead of" : "behind")};
}

void Timekeeper::Drop(const Measurement& plot, const Rejection& rejection, Outlet out) {
  // A plot that was grouped with those of the slice before has had its fate.
  if (plot.plot_count == 0) return;
  const Sensor& sensor = out.sink.sensors()[plot.sensor];
  out.scene.Drop({plot.number, plot.time_s + sensor.bias.time_s, sensor.config().id}, rejection);
}

void Timekeeper::AnnounceLag(std::uint32_t sensor, Outlet out) {
  const std::span<Sensor> sensors = out.sink.sensors();
  SensorProgress& own = watermarks_[sensor];
  SensorTiming& timing = sensors[sensor].timing;
  const double window_s = Window();
  const double max_lag_s = *out.scene.settings.options.max_lag_s;
  const double behind_s = watermarks_.newest_s() - own.newest_s();
  timing.lead_s = own.lead_s;
  timing.too_late =
      own.newest_s() < settled_s() && idle_s_ == -kNever && behind_s > max_lag_s + window_s;

  const double lag_s = timing.lag_s();
  const bool steady = own.compared_s >= kScansBeforeLagNotice * sensors[sensor].period_s() &&
                      std::abs(behind_s - lag_s) < lag_s / 10 && own.lead_spread_s < lag_s;
  if (lag_s < window_s / 2) own.announced_lag_s = 0;
  const bool news =
      lag_s > kLagNews * own.announced_lag_s || lag_s < own.announced_lag_s / kLagNews;
  if (!steady || !news || lag_s <= window_s) return;
  own.announced_lag_s = lag_s;
  const std::uint32_t other = watermarks_.Leader();
  const std::string trails =
      fmt::format("{} trails {} by {:.1f} s", sensors[sensor].name(), sensors[other].name(), lag_s);
  out.scene.Notify(
      Notice::Kind::kSensorLagging,
      timing.too_late
          ? fmt::format("{}, so its plots are late. If its link is slow, set tracker.max_lag_s = "
                        "{:.0f}; if its clock is, give it time_bias_s = {:.1f}",
                        trails, std::ceil(kLagMargin * lag_s), sensors[sensor].bias.time_s - lag_s)
          : fmt::format("{}, by a slow link or a difference of their clocks. The scene waits for "
                        "it, so tracks come out {:.1f} s later",
                        trails, lag_s));
}

void AnnounceClock(const Sensor& sensor, const Sensor& reference, double offset_s, bool stepped,
                   const SceneContext& scene) {
  std::string outcome = sensor.timing.set_aside
                            ? fmt::format("dropped; to track them, give it time_bias_s = {:.1f}",
                                          sensor.bias.time_s + offset_s)
                            : "re-timed";
  if (!stepped && std::abs(offset_s) <= kLongestLinkS) {
    outcome += fmt::format(". If a slow link is the cause instead, set tracker.max_lag_s = {:.0f}",
                           std::ceil(kLagMargin * std::abs(offset_s)));
  }
  scene.Notify(Notice::Kind::kSensorClock,
               fmt::format("the clock of {} {} about {:.1f} s {} that of {}, so its plots are {}",
                           sensor.name(), stepped ? "has stepped" : "is", std::abs(offset_s),
                           offset_s > 0 ? "ahead of" : "behind", reference.name(), outcome));
}

}  // namespace radartrack
