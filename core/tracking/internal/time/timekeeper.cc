#include "radartrack/core/tracking/internal/time/timekeeper.h"
#include <fmt/core.h>
#include <algorithm>
#include <utility>
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

constexpr double kLeastFarS = 3;
// The watermarks are compared only this often in a scan, as that takes a look at every sensor.
constexpr double kReviewsPerScan = 32;

}  // namespace

double Timekeeper::WaitS(std::span<const Sensor> sensors, const Settings& settings) const {
  double wait_s = delay_s_;
  for (std::uint32_t i = 0; i < sensors.size(); ++i) {
    const SensorTiming& timing = sensors[i].timing;
    if (watermarks_.Live(i, sensors) && !timing.too_late)
      wait_s = std::max(wait_s, std::min(timing.lag_s(), *settings.options.max_lag_s));
  }
  // A sensor that pauses, or has just stopped, holds the others up as well.
  const double held_s = watermarks_.newest_s() - window_s_ -
                        Watermarks(watermarks_).Least(sensors, window_s_, settings).time_s;
  return started() && held_s > wait_s + window_s_ && held_s != kNever ? held_s : wait_s;
}

void Timekeeper::Fit(std::span<const Sensor> sensors, double delay_s, const SceneContext& scene) {
  delay_s_ = delay_s;
  window_s_ = max_lost_s_ = 0;
  for (const Sensor& sensor : sensors) {
    if (sensor.removed) continue;
    // A sensor of which little is known yet keeps no other waiting.
    if (sensor.traffic.known || window_s_ == 0)
      window_s_ = std::max(window_s_, sensor.model().reorder_window_s);
    max_lost_s_ = std::max(max_lost_s_, sensor.surroundings().max_lost_s);
    delay_s_ = std::max({delay_s_, sensor.config().delay_s,
                         scene.config.tracker.reorder_window_s ? 0 : sensor.scan.delay_s});
  }

  window_s_ = scene.settings.options.reorder_window_s.value_or(window_s_);
  far_s_ = Window() + std::max(kLeastFarS, kOverdueScans * LongestScanS(sensors));
  slicer_.Fit(sensors);
  watermarks_.Fit(sensors);
}

std::uint64_t Timekeeper::CountWaiting() const {
  std::uint64_t count = queue_.CountUngrouped();
  for (std::uint32_t i = 0; i < watermarks_.size(); ++i)
    count += watermarks_[i].suspects.plots.size();
  return count;
}

void Timekeeper::ExpectNewcomer(bool expected) {
  if (!expected) return newcomer_since_s_.reset();
  if (!newcomer_since_s_) newcomer_since_s_ = watermarks_.newest_s();
}

void Timekeeper::Defer(bool deferred, Outlet out) {
  deferred_ = deferred;
  if (started()) Advance(out);
}

std::optional<Rejection> Timekeeper::Add(const Measurement& plot, Outlet out) {
  const SensorProgress& own = watermarks_[plot.sensor];
  const double window_s = Window();
  const bool follows_on = plot.time_s >= own.clock.time_s() - window_s &&
                          !own.clock.Leaps(plot.time_s, window_s) && own.suspects.empty() &&
                          !own.suspects.behind;
  return follows_on ? Take(plot, out) : Judge(plot, out);
}

void Timekeeper::Hear(std::uint32_t sensor, double time_s, Outlet out) {
  const SensorProgress& own = watermarks_[sensor];
  if (!own.started() || !own.suspects.empty() || Suspect(sensor, time_s, out) != Suspicion::kNone) {
    return;
  }
  double& last_heard_s = out.sink.sensors()[sensor].last_heard_s;
  if (time_s >= settled_s()) last_heard_s = std::max(last_heard_s, time_s);
  Observe(sensor, time_s, out);
}

void Timekeeper::Flush(Outlet out) {
  deferred_ = false;
  for (std::uint32_t i = 0; i < watermarks_.size(); ++i) {
    const SuspectRun& run = watermarks_[i].suspects;
    // No more plots can come to prove a gap, so two will do, or one after a short gap.
    const bool gap = !run.empty() && !run.behind &&
                     (run.latest_s() - time_s() < max_lost_s_ ||
                      (run.plots.size() > 1 &&
                       watermarks_.NewestOfLive(out.sink.sensors(), i) <= run.others_from_s));
    gap ? AcceptSuspects(i, out) : DismissSuspects(i, out);
    DropDoubtedTicks(i, out);
  }
  Drain(out);
}

void Timekeeper::Clear(DeletionReason reason, Outlet out) {
  Drain(out);
  out.sink.DeleteTracks(settled_s(), reason, out.scene);
  for (Sensor& sensor : out.sink.sensors()) sensor.last_heard_s = -kNever;
  slicer_.Rewind(-kNever);
  watermarks_.ForgetTime();
  idle_s_ = firm_s_ = -kNever;
  newcomer_since_s_.reset();
}

void Timekeeper::Retime(std::uint32_t sensor, double by_s, Outlet out) {
  RewindToWaiting(out);
  Sensor& retimed = out.sink.sensors()[sensor];
  retimed.bias.time_s += by_s;
  retimed.last_heard_s -= by_s;
  queue_.Retime(sensor, by_s);
  watermarks_.Retime(sensor, by_s, out.sink.sensors());
  retimed.timing.lead_s = watermarks_[sensor].lead_s;
  // Plots that now fall in settled time go to its end, where they are less wrong than they were,
  // unless the sensor's next scan would join them there.
  std::size_t too_early = 0;
  for (Measurement& plot : queue_.Sorted()) {
    if (plot.time_s >= settled_s()) break;
    if (plot.time_s < settled_s() - retimed.period_s() / 2) {
      Drop(plot, Overtaken(plot, retimed), out);
      ++too_early;
    }
    plot.time_s = settled_s();
  }
  queue_.Pop(too_early);
}

std::optional<Rejection> Timekeeper::Take(const Measurement& plot, Outlet out) {
  const double time_s = plot.time_s;
  if (time_s < settled_s() && !Rewind(time_s, out)) [[unlikely]] {
    Observe(plot.sensor, time_s, out);
    return Late(plot, out);
  }
  if (!started()) first_plot_s_ = time_s;
  queue_.Push(plot);
  // A gap is coasted through before the sensor counts as heard again.
  Observe(plot.sensor, time_s, out);
  double& last_heard_s = out.sink.sensors()[plot.sensor].last_heard_s;
  last_heard_s = std::max(last_heard_s, time_s);
  if (queue_.size() >= kMaxWaitingPlots) Overflow(out);
  return std::nullopt;
}

void Timekeeper::Observe(std::uint32_t sensor, double time_s, Outlet out) {
  SensorProgress& own = watermarks_[sensor];
  own.clock.Observe(time_s, Window(), time_s <= watermarks_.newest_s() + Window());
  if (own.clock.time_s() > own.review_s) Review(sensor, out);
}

void Timekeeper::Review(std::uint32_t sensor, Outlet out) {
  const std::span<Sensor> sensors = out.sink.sensors();
  SensorProgress& own = watermarks_[sensor];
  own.review_s = own.clock.time_s() + sensors[sensor].period_s() / kReviewsPerScan;
  watermarks_.Note(sensor, sensors, out.scene.settings);
  DropDoubtedTicks(sensor, out);
  if (sensors.size() > 1) {
    AnnounceLag(sensor, out);
    for (std::uint32_t i = 0; i < sensors.size() && !deferred_; ++i) {
      if (!watermarks_[i].suspects.empty() && !watermarks_.Live(i, sensors))
        DismissSuspects(i, out);
    }
  }
  Advance(out);
}

void Timekeeper::Advance(Outlet out) {
  if (deferred_) return;
  Watermarks::Horizon horizon =
      watermarks_.Least(out.sink.sensors(), window_s_, out.scene.settings);
  if (!horizon.promised && delay_s_ > 0) {
    horizon.time_s = std::min(horizon.time_s, watermarks_.newest_s() - Window());
  }
  if (newcomer_since_s_) {
    const double since_s = std::max(*newcomer_since_s_, first_plot_s_);
    const double max_lag_s = *out.scene.settings.options.max_lag_s;
    if (max_lag_s > 0 && watermarks_.newest_s() <= since_s + max_lag_s + window_s_) return;
  }
  // Plots that have come since the idle ticks have rewound them, or left them behind.
  if (horizon.time_s > idle_s_) {
    RewindToWaiting(out);
    idle_s_ = -kNever;
  }
  if (horizon.promised || slicer_.MayHaveSlice(horizon.time_s)) {
    Run(horizon.time_s, horizon.promised, out);
  }
}

void Timekeeper::Run(double limit_s, bool complete, Outlet out) {
  RewindToWaiting(out);
  while (const auto slice = slicer_.Next(queue_.Sorted(), limit_s, complete, out.sink)) {
    out.sink.Step(*slice, out.scene);
    if (slice->settled > 0) firm_s_ = std::max(firm_s_, slice->plots[slice->settled - 1].time_s);
    queue_.Pop(slice->settled);
    // A sensor that has been set back may have more to send from before the limit.
    if (ApplyCorrections(out) && !complete) return;
  }
}

bool Timekeeper::ApplyCorrections(Outlet out) {
  bool any = false;
  for (std::uint32_t i = 0; i < watermarks_.size(); ++i) {
    Sensor& sensor = out.sink.sensors()[i];
    if (!sensor.correction) continue;
    const SensorBias by = *std::exchange(sensor.correction, {});
    sensor.bias.range_m += by.range_m;
    sensor.bias.azimuth_deg += by.azimuth_deg;
    for (Measurement& plot : queue_.Sorted()) {
      if (plot.sensor == i) plot.position_m = sensor.Debiased(plot.position_m, plot.time_s, by);
    }
    if (by.time_s != 0) Retime(i, by.time_s, out);
    any |= by.time_s > sensor.frame_gap_s();
  }
  return any;
}

void Timekeeper::Drain(Outlet out) {
  RewindToWaiting(out);
  while (queue_.size() > 0) Run(std::max(settled_s(), queue_.Sorted().back().time_s), true, out);
}

void Timekeeper::Overflow(Outlet out) {
  out.scene.counters.plots_degraded += queue_.size();
  out.scene.Notify(
      Notice::Kind::kDegraded,
      fmt::format("degraded at {:.3f} s: the reorder window is at its limit of {} plots", time_s(),
                  kMaxWaitingPlots));
  Drain(out);
}

}  // namespace radartrack
