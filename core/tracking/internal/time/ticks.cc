#include <fmt/core.h>
#include <algorithm>
#include "radartrack/core/tracking/internal/time/timekeeper.h"

namespace radartrack {

void Timekeeper::Promise(std::uint32_t sensor, double time_s, bool trusted, Outlet out) {
  if (!started()) return;
  const std::span<Sensor> sensors = out.sink.sensors();
  const bool of_all = sensor == Watermarks::kNobody;
  const auto promised = [&](std::uint32_t i) { return of_all || i == sensor; };
  // Where no sensor goes on to say otherwise, the tick vouches for plots that had run ahead.
  const bool uncontested = of_all || watermarks_.NewestOfLive(sensors, sensor) == -kNever;
  for (std::uint32_t i = 0; i < sensors.size(); ++i) {
    const SuspectRun& run = watermarks_[i].suspects;
    if (!promised(i) || run.empty()) continue;
    if (run.behind || run.latest_s() > time_s || watermarks_.NewestOfLive(sensors, i) != -kNever) {
      return;  // It is on the clock of the suspects, as likely as not.
    }
    AcceptSuspects(i, out);
  }

  if (!trusted && time_s - this->time_s() > far_s_) {
    // A second far tick bears the first out. Until then, only do what can be undone.
    std::optional<double>& doubted_s =
        of_all ? doubted_tick_s_ : watermarks_[sensor].doubted_tick_s;
    const bool borne_out = uncontested && doubted_s && time_s > *doubted_s;
    const bool harmless = uncontested && time_s - watermarks_.newest_s() <= max_lost_s_;
    if (borne_out || harmless) {
      doubted_s.reset();
      return Idle(time_s, out);
    }
    doubted_s = time_s;
    for (std::uint32_t i = 0; i < sensors.size(); ++i) {
      if (promised(i)) watermarks_[i].promised_s = watermarks_[i].newest_s();
    }
    return Advance(out);
  }

  for (std::uint32_t i = 0; i < sensors.size(); ++i) {
    if (promised(i)) watermarks_[i].promised_s = std::max(watermarks_[i].promised_s, time_s);
  }
  if (of_all) {
    watermarks_.MoveTo(time_s);
    if (deferred_) return;
    newcomer_since_s_.reset();
    Run(time_s, true, out);
    firm_s_ = std::max(firm_s_, time_s);
  } else {
    watermarks_.Note(sensor, sensors, out.scene.settings);
    Advance(out);
  }
}

void Timekeeper::RevokePromises() {
  for (std::uint32_t i = 0; i < watermarks_.size(); ++i) watermarks_[i].promised_s = -kNever;
}

void Timekeeper::DropDoubtedTicks(std::uint32_t sensor, Outlet out) {
  const Sensor& heard = out.sink.sensors()[sensor];
  for (std::optional<double>* tick_s : {&doubted_tick_s_, &watermarks_[sensor].doubted_tick_s}) {
    if (!*tick_s) continue;
    out.scene.Notify(
        Notice::Kind::kSensorClock,
        fmt::format("a clock tick of {:.3f} s was dropped as wild: it is {:.3f} s ahead of {}",
                    **tick_s + heard.bias.time_s, **tick_s - watermarks_[sensor].newest_s(),
                    heard.name()));
    tick_s->reset();
  }
}

void Timekeeper::Idle(double time_s, Outlet out) {
  if (!started() || deferred_ || holding() || time_s <= settled_s()) return;
  for (std::uint32_t i = 0; i < watermarks_.size(); ++i) {
    const SuspectRun& run = watermarks_[i].suspects;
    if (run.empty()) continue;
    if (!run.behind && run.latest_s() <= time_s) AcceptSuspects(i, out);
    if (run.behind && time_s > watermarks_.newest_s() + far_s_) DismissSuspects(i, out);
  }
  RewindToWaiting(out);
  IdleUntil(time_s);
  Run(time_s, true, out);
}

void Timekeeper::IdleUntil(double time_s) {
  if (!idling()) firm_s_ = std::max(firm_s_, settled_s());
  idle_s_ = time_s;
}

void Timekeeper::Stall(double time_s, Outlet out) {
  if (!started() || deferred_ || holding()) return;
  const std::span<const Sensor> sensors = out.sink.sensors();
  // The first backlog to come must not make the other sensors seem to have stopped.
  watermarks_.AwaitBacklogs(
      time_s + WaitS(sensors, out.scene.settings) + *out.scene.settings.options.max_lag_s, sensors);
  const double complete_s = watermarks_.ReachedByAll(sensors);
  // The waiting plots must be tracked before their tracks time out.
  const double longest_s = max_lost_s_ - Window() - LongestScanS(sensors);
  if (queue_.size() == 0 || queue_.Sorted().back().time_s <= complete_s || time_s <= complete_s ||
      time_s > complete_s + longest_s) {
    return Idle(time_s, out);
  }
  Idle(complete_s, out);
  IdleUntil(std::max(idle_s_, time_s));
  while (const auto slice = slicer_.Next({}, time_s, true, out.sink))
    out.sink.Step(*slice, out.scene);
}

void Timekeeper::Release(Outlet out) {
  watermarks_.Release(*out.scene.settings.options.max_lag_s);
  if (started()) Advance(out);
}

// Coasting changes no filter, so time that passed with no plots can pass again with them.
bool Timekeeper::Rewind(double time_s, Outlet out) {
  if (idle_s_ == -kNever || time_s < firm_s_) return false;
  out.sink.Rewind(firm_s_, settled_s(), out.scene);
  // Whatever stalled this sensor's link may have stalled the others' too.
  watermarks_.AwaitBacklogs(settled_s() + *out.scene.settings.options.max_lag_s,
                            out.sink.sensors());
  slicer_.Rewind(firm_s_);
  idle_s_ = -kNever;
  return true;
}

void Timekeeper::RewindToWaiting(Outlet out) {
  if (!idling() || queue_.size() == 0) return;
  const double first_s = queue_.Sorted().front().time_s;
  if (first_s < settled_s()) Rewind(first_s, out);
}

}  // namespace radartrack
