#include <cmath>
#include "radartrack/core/tracking/internal/loop/networks.h"

namespace radartrack {
namespace {

constexpr double kSweepIntervalS = 1;
constexpr double kLagMemoryPlots = 16;

}  // namespace

void Networks::Add(const ClockTick& tick, std::optional<SensorIndex> index, SceneContext& scene) {
  if (tick.kind == ClockTick::Kind::kPromise && index) {
    Member& member = members_[index->network];
    member.keeper.Promise(index->sensor, tick.time_s - SensorAt(*index).bias.time_s, log_ended_,
                          member.Outlet(scene));
    return Synchronise(index->network, scene);
  }
  if (tick.kind == ClockTick::Kind::kPromise) return PromiseOfAll(tick.time_s, scene);
  for (Member& member : members_) {
    if (tick.kind == ClockTick::Kind::kHold) member.keeper.Hold(member.Outlet(scene));
    if (tick.kind == ClockTick::Kind::kRelease) member.keeper.Release(member.Outlet(scene));
    if (tick.kind == ClockTick::Kind::kIdle)
      member.keeper.Stall(OnClockOf(member, tick.time_s), member.Outlet(scene));
  }
  Synchronise(latest_, scene);
}

void Networks::PromiseOfAll(double time_s, SceneContext& scene) {
  heard_since_tick_ = false;
  // A tick is on one sensor's clock, so it cannot be meant for sensors whose clocks differ.
  for (const Sensor& sensor : shared().sensors) {
    ticks_by_producer_ |= shared().sensors.size() > 1 &&
                          (std::abs(sensor.bias.time_s) > members_[0].keeper.window_s() ||
                           members_[0].keeper.Suspects(&sensor - shared().sensors.data()));
  }
  for (Member& member : members_) {
    const std::span<const Sensor> sensors = member.loop.sensors();
    if (!ticks_by_producer_) {
      const double bias_s = sensors.size() == 1 ? sensors[0].bias.time_s : 0;
      member.keeper.Promise(Watermarks::kNobody, OnClockOf(member, time_s - bias_s), log_ended_,
                            member.Outlet(scene));
      continue;
    }
    for (std::uint32_t i = 0; i < sensors.size(); ++i) {
      if (sensors[i].timing.tick != ticks_) continue;
      member.keeper.Promise(i, time_s - sensors[i].bias.time_s, log_ended_, member.Outlet(scene));
    }
  }
  if (!ticks_by_producer_ && time_s <= members_[latest_].keeper.time_s()) promised_s_ = time_s;
  Synchronise(latest_, scene);
}

// A plot from before the latest tick shows that the tick was another producer's, if the plot's
// sensor had not been heard just before it.
void Networks::CheckPromise(const Measurement& plot, SensorIndex index, SceneContext& scene) {
  Member& member = members_[index.network];
  const Sensor& sensor = SensorAt(index);
  const bool was_heard =
      sensor.timing.tick + (heard_since_tick_ ? 1 : 0) >= ticks_ && sensor.timing.tick > 0;
  if (was_heard ||
      promised_s_ - plot.time_s > member.keeper.far_s() + *scene.settings.options.max_lag_s)
    return;
  if (*scene.settings.options.max_lag_s == 0) return;
  ticks_by_producer_ = true;
  for (Member& any : members_) any.keeper.RevokePromises();
  scene.Notify(
      Notice::Kind::kSensorLagging,
      sensor.name() +
          " has plots from before another producer's clock tick, so a tick now stands only for the "
          "sensors heard just before it. To be exact, let each tick name its sensor");
}

double Networks::OnClockOf(const Member& member, double time_s) const {
  const double skew_s = member.offset_s.value_or(0) - members_[latest_].offset_s.value_or(0);
  return time_s + (std::abs(skew_s) > member.keeper.far_s() ? skew_s : 0);
}

// Nothing waits for an unplaced radar, but its user wants to know how far it trails all the same.
void Networks::MeasureLag(Member& unplaced) {
  const double own_s = unplaced.keeper.time_s();
  double lag_s = 0;
  for (const Member& other : members_) {
    const double behind_s = other.keeper.time_s() - own_s;
    if (behind_s <= kLongestLinkS && !other.keeper.idling()) lag_s = std::max(lag_s, behind_s);
  }
  double& lead_s = unplaced.loop.sensors().front().timing.lead_s;
  lead_s += (-lag_s - lead_s) / kLagMemoryPlots;
}

[[gnu::noinline]] void Networks::Synchronise(std::uint32_t index, SceneContext& scene) {
  Member& member = members_[index];
  // Held plots are old, so a clock is tied to the others only by the last of them.
  if (!member.keeper.started() || (member.keeper.deferred() && !member.offset_s)) return;
  const double clock_s = member.keeper.time_s();
  // A clock that has just started, or has jumped, is tied to the others afresh.
  const double lead_s = clock_s - member.offset_s.value_or(0) - elapsed_s_;
  const double jump_s = 2 * member.keeper.far_s();
  if (!member.offset_s || lead_s < -jump_s || (lead_s > jump_s && !member.keeper.idling())) {
    member.offset_s = clock_s - elapsed_s_;
    latest_ = index;
  }
  if (clock_s - *member.offset_s <= elapsed_s_) return;
  elapsed_s_ = clock_s - *member.offset_s;
  latest_ = index;
  if (elapsed_s_ < swept_s_ + kSweepIntervalS) return;
  swept_s_ = elapsed_s_;
  for (Member& other : members_) {
    if (!other.offset_s) continue;
    const double surely_s = elapsed_s_ + *other.offset_s - other.keeper.far_s();
    if (surely_s > other.keeper.time_s()) other.keeper.Idle(surely_s, other.Outlet(scene));
  }
}

}  // namespace radartrack
