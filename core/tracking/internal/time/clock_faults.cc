// What becomes of plots whose time does not follow on from their sensor's last.

#include <fmt/core.h>
#include <algorithm>
#include <cmath>
#include <utility>
#include "radartrack/core/tracking/internal/time/timekeeper.h"

namespace radartrack {
namespace {

constexpr std::size_t kPlotsThatProveAJump = 3;
// A smaller step cannot be told from a link's jitter. Calibration finds it instead.
constexpr double kLeastStepS = 1;
constexpr double kScansToCompare = 2;
// So long a run of old plots, with no other sensor heard, is no backlog that is being sent again.
constexpr double kLongestResendS = 60;

}  // namespace

double Timekeeper::StepTolerance(std::uint32_t sensor) const {
  return std::max(kLeastStepS, Window()) + watermarks_[sensor].lead_spread_s;
}

Timekeeper::Suspicion Timekeeper::Suspect(std::uint32_t sensor, double time_s, Outlet out) const {
  if (!started()) return Suspicion::kNone;
  if (time_s - this->time_s() > far_s_) return Suspicion::kAhead;
  const SensorProgress& own = watermarks_[sensor];
  const double window_s = Window();
  if (!own.started()) {
    const double longest_lag_s = std::max(far_s_, *out.scene.settings.options.max_lag_s + window_s);
    return watermarks_.newest_s() - time_s > longest_lag_s ? Suspicion::kBehind : Suspicion::kNone;
  }
  if (time_s < own.clock.time_s() - window_s) return Suspicion::kBehind;

  // A short step shows only against the others, and only in a sensor that kept pace with them.
  const std::span<const Sensor> sensors = out.sink.sensors();
  const double others_s = watermarks_.NewestOfLive(sensors, sensor);
  if (others_s == -kNever || own.compared_s == 0 || !watermarks_.Live(sensor, sensors) ||
      watermarks_.Occasional(sensor, sensors) || watermarks_.OthersPause(sensor, sensors)) {
    return Suspicion::kNone;
  }
  const double step_s = time_s - std::max(others_s, idle_s_) - own.lead_s;
  const double tolerance_s = StepTolerance(sensor);
  if (!own.suspects.empty() && own.suspects.behind) {
    return step_s < -tolerance_s ? Suspicion::kBehind : Suspicion::kNone;
  }
  // A sensor that only catches up with the others has had a slow link.
  const bool ahead = step_s > tolerance_s && time_s - others_s > kLeastStepS;
  return ahead && own.clock.Leaps(time_s, window_s) ? Suspicion::kAhead : Suspicion::kNone;
}

std::optional<Rejection> Timekeeper::Judge(const Measurement& plot, Outlet out) {
  const std::span<Sensor> sensors = out.sink.sensors();
  SensorProgress& own = watermarks_[plot.sensor];
  SuspectRun& run = own.suspects;
  SensorTiming& timing = sensors[plot.sensor].timing;
  const Suspicion suspicion = Suspect(plot.sensor, plot.time_s, out);
  if (suspicion == Suspicion::kNone) {
    DismissSuspects(plot.sensor, out);
    timing.set_aside = false;
    return Take(plot, out);
  }

  const bool behind = suspicion == Suspicion::kBehind;
  const double others_s = watermarks_.NewestOfLive(sensors, plot.sensor);
  const bool far = std::abs(plot.time_s - watermarks_.newest_s()) > far_s_;
  if (timing.set_aside && others_s != -kNever) return Refuse(plot, out);
  if (behind && !far && others_s == -kNever) return Late(plot, out);
  if (behind != run.behind) {
    DismissSuspects(plot.sensor, out);
    run.behind = behind;
    // Most such plots come alone, so the first is answered at once, unless it looks like a loop.
    const bool loops = far && std::abs(plot.time_s - first_plot_s_) <= far_s_;
    if (behind && own.started() && !loops) return Late(plot, out);
  }
  while (!run.empty() && (run.latest_s() > plot.time_s + far_s_ ||
                          (behind && run.latest_s() < plot.time_s - far_s_))) {
    Drop(run.plots.back().View(), Refuse(run.plots.back().View(), out), out);
    run.plots.pop_back();
  }

  if (run.empty()) run.StartComparing(plot.time_s, others_s);
  run.plots.emplace_back(plot);
  own.heard_at_s = std::max(own.heard_at_s, watermarks_.newest_s());
  if (others_s != -kNever) {
    run.lead_sum_s += plot.time_s - others_s;
    ++run.leads;
  }
  Examine(plot.sensor, out);
  return std::nullopt;
}

void Timekeeper::Examine(std::uint32_t sensor, Outlet out) {
  const std::span<Sensor> sensors = out.sink.sensors();
  const SensorProgress& own = watermarks_[sensor];
  const SuspectRun& run = own.suspects;
  const bool full = run.plots.size() >= kMaxWaitingPlots;
  if (!full &&
      (run.plots.size() < kPlotsThatProveAJump || run.span_s() < sensors[sensor].period_s())) {
    return;
  }

  double others_s = -kNever;  // Of the live sensors whose time has not jumped with this one's.
  double patience_s = 0;
  for (std::uint32_t i = 0; i < sensors.size(); ++i) {
    if (Agrees(sensor, i, out.scene) || !watermarks_.Live(i, sensors) || !watermarks_[i].started())
      continue;
    others_s = std::max(others_s, watermarks_[i].newest_s());
    patience_s = std::max(patience_s, PatienceS(sensors[i]));
  }
  if (others_s == -kNever) return JumpTogether(sensor, out);
  if (others_s > run.others_from_s && !full) return CompareWithOthers(sensor, others_s, out);

  // The others stand still. They may have stopped, or only have yet to be read.
  const double max_lag_s = *out.scene.settings.options.max_lag_s;
  const bool far = run.plots.front().time_s() - others_s > max_lag_s + patience_s;
  const double wait_s = run.behind ? kLongestResendS : patience_s + (far ? max_lag_s : 0);
  if (!full && (run.span_s() < wait_s || holding())) return;
  if (!run.behind) return AcceptSuspects(sensor, out);
  // A newcomer never restarts a picture that others still hold.
  own.started() || idle_s_ > others_s + patience_s ? JumpTogether(sensor, out)
                                                   : AcceptSuspects(sensor, out);
}

// A clock that is off runs at the others' pace. A backlog does not.
void Timekeeper::CompareWithOthers(std::uint32_t sensor, double others_s, Outlet out) {
  SensorProgress& own = watermarks_[sensor];
  SuspectRun& run = own.suspects;
  const double period_s = out.sink.sensors()[sensor].period_s();
  const double own_span_s = run.latest_s() - run.own_from_s;
  const double others_span_s = others_s - run.others_from_s;
  const double tolerance_s = StepTolerance(sensor);
  if (std::min(own_span_s, others_span_s) < std::max(kScansToCompare * period_s, kLeastStepS))
    return;
  if (std::max(own_span_s, others_span_s) > 2 * std::min(own_span_s, others_span_s) + tolerance_s) {
    return run.StartComparing(run.latest_s(), others_s);
  }

  const bool kept_pace = own.started() && own.compared_s > 0;
  const double offset_s = run.mean_lead_s() - (kept_pace ? own.lead_s : 0);
  const double allowed_s =
      kept_pace ? tolerance_s : *out.scene.settings.options.max_lag_s + Window();
  std::abs(offset_s) <= allowed_s ? AcceptSuspects(sensor, out)
                                  : CorrectClock(sensor, offset_s, out);
}

void Timekeeper::CorrectClock(std::uint32_t sensor, double offset_s, Outlet out) {
  const std::span<Sensor> sensors = out.sink.sensors();
  SensorProgress& own = watermarks_[sensor];
  const bool stepped = own.started();
  const auto may_retime = [&](std::uint32_t i) {
    return out.scene.settings.options.retime && !sensors[i].config().time_bias_s;
  };
  // The order of arrival gives an offset only roughly. Calibration refines it within this doubt.
  const auto announce = [&](std::uint32_t i, double by_s, std::uint32_t reference) {
    AnnounceClock(sensors[i], sensors[reference], by_s, stepped, out.scene);
    sensors[i].timing.clock_doubt_s =
        stepped ? StepTolerance(i) / 2
                : kLeastStepS + sensors[reference].period_s() / 2 +
                      (std::abs(by_s) <= kLongestLinkS ? std::abs(by_s) / 2 : 0);
  };

  // Before anything is tracked, the clock of the majority or of the first sensor can still win.
  const std::uint32_t reference = watermarks_.Reference(sensors, sensor);
  int votes = 0;
  bool outranks = false;
  bool movable = !stepped && settled_s() == -kNever;
  for (std::uint32_t i = 0; i < sensors.size(); ++i) {
    const bool agrees = Agrees(sensor, i, out.scene);
    votes += agrees ? 1 : watermarks_[i].started() ? -1 : 0;
    outranks |= agrees && sensors[i].rank < sensors[reference].rank;
    movable &= !watermarks_[i].started() || may_retime(i);
  }
  if (movable && (votes > 0 || (votes == 0 && outranks) || !may_retime(sensor))) {
    for (std::uint32_t i = 0; i < sensors.size(); ++i) {
      if (!watermarks_[i].started()) continue;
      Retime(i, -offset_s, out);
      announce(i, -offset_s, sensor);
    }
    first_plot_s_ += offset_s;
  } else if (may_retime(sensor)) {
    // A clock that steps back to about where it was has been put right.
    const double bias_s = sensors[sensor].bias.time_s;
    if (std::abs(bias_s + offset_s) < StepTolerance(sensor) / 2) offset_s = -bias_s;
    // Only the suspects are on the new clock.
    sensors[sensor].bias.time_s += offset_s;
    for (KeptMeasurement& plot : own.suspects.plots) plot.Retime(offset_s);
    announce(sensor, offset_s, reference);
  } else if (std::abs(offset_s) > *out.scene.settings.options.max_lag_s) {
    sensors[sensor].timing.set_aside = true;
    AnnounceClock(sensors[sensor], sensors[reference], offset_s, stepped, out.scene);
    return DismissSuspects(sensor, out);
  }
  AcceptSuspects(sensor, out);
}

// Whether `other` holds suspects of about the same time as `sensor`'s.
bool Timekeeper::Agrees(std::uint32_t sensor, std::uint32_t other,
                        const SceneContext& scene) const {
  const SuspectRun& run = watermarks_[sensor].suspects;
  const SuspectRun& others = watermarks_[other].suspects;
  const double slack_s = *scene.settings.options.max_lag_s + far_s_;
  return !others.empty() && others.behind == run.behind &&
         others.latest_s() > run.plots.front().time_s() - slack_s &&
         others.plots.front().time_s() < run.latest_s() + slack_s;
}

// Time itself has jumped: ahead over a gap, or back, as in a looped log.
void Timekeeper::JumpTogether(std::uint32_t sensor, Outlet out) {
  std::vector<std::uint32_t> together;
  double first_s = kNever;
  for (std::uint32_t i = 0; i < watermarks_.size(); ++i) {
    if (!Agrees(sensor, i, out.scene)) continue;
    together.push_back(i);
    for (const KeptMeasurement& plot : watermarks_[i].suspects.plots)
      first_s = std::min(first_s, plot.time_s());
  }
  const bool restarts =
      watermarks_[sensor].suspects.behind && watermarks_.newest_s() - first_s > far_s_;
  if (restarts) {
    ++out.scene.counters.clock_jumps;
    out.scene.Notify(
        Notice::Kind::kClockJump,
        fmt::format(
            "the clock of {}{} jumped back from {:.3f} s to {:.3f} s, so the picture restarts",
            out.sink.sensors()[sensor].name(), together.size() > 1 ? " and the others" : "",
            watermarks_.newest_s(), first_s));
    Clear(DeletionReason::kClockJump, out);
  }
  // After a restart, no sensor is waited for until its plots are in.
  const bool was_deferred = std::exchange(deferred_, deferred_ || restarts);
  for (const std::uint32_t i : together) AcceptSuspects(i, out);
  Defer(was_deferred, out);
}

void Timekeeper::AcceptSuspects(std::uint32_t sensor, Outlet out) {
  SensorProgress& own = watermarks_[sensor];
  std::vector<KeptMeasurement> plots = std::exchange(own.suspects, {}).plots;
  if (plots.empty()) return;
  std::ranges::stable_sort(plots, {}, &KeptMeasurement::time_s);
  watermarks_.Excuse(plots.back().time_s(), out.sink.sensors());
  Sensor& heard = out.sink.sensors()[sensor];
  const double bias_s = heard.bias.time_s;
  for (KeptMeasurement& kept : plots) {
    kept.Retime(heard.bias.time_s - bias_s);  // Calibration may have moved it meanwhile.
    own.clock.MoveTo(kept.time_s());
    if (const auto late = Take(kept.View(), out)) Drop(kept.View(), *late, out);
  }
}

// The run has ended without proving anything. Its plots count if they are plausible by now.
void Timekeeper::DismissSuspects(std::uint32_t sensor, Outlet out) {
  const SuspectRun run = std::exchange(watermarks_[sensor].suspects, {});
  for (const KeptMeasurement& kept : run.plots) {
    const Measurement plot = kept.View();
    const bool plausible =
        !run.behind && plot.time_s >= settled_s() && plot.time_s - time_s() <= far_s_;
    plausible ? queue_.Push(plot) : Drop(plot, Refuse(plot, out), out);
  }
}

}  // namespace radartrack
