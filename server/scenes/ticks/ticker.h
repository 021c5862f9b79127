#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <utility>

#include "radartrack/server/scenes/input/batch.h"
#include "radartrack/server/scenes/scene_state.h"
#include "radartrack/server/scenes/ticks/backlog_hold.h"
#include "radartrack/server/scenes/ticks/idle_clock.h"
#include "radartrack/server/scenes/ticks/stall_watch.h"

namespace radartrack::server {

// How long a quiet scene waits after one of the server's ticks, before the next. Each tick is a
// commit to disk, so they come no faster than they can change anything: once a scan while tracks
// coast, and seldom once there are only lost tracks to delete.
std::chrono::steady_clock::duration PauseBetweenTicks(const SceneStatus& status);

// Makes the server's own ticks for one scene: those that run a quiet scene's time on, and those
// that begin and end a hold. For the scene's strand.
class Ticker {
 public:
  using Time = std::chrono::steady_clock::time_point;

  // `status` is kept up to date by the caller. `apply` stores and applies a tick, or throws
  // Refusal. `stalls` and `status` must outlive the ticker.
  Ticker(const StallWatch& stalls, const SceneStatus& status,
         std::function<void(const ClockTick&)> apply)
      : stalls_(stalls), status_(status), apply_(std::move(apply)) {}

  // The scene has just been recovered.
  void Resume(const SceneState& state);
  // The scene has started afresh.
  void Reset();

  // Begins a hold, if one is owed, before live input that came at `arrival`. Throws Refusal.
  void HoldIfOwed(const SceneState& state, Time arrival, bool queue_full);
  // `batch` has been applied at `now`, or was a duplicate.
  void Hear(const SceneState& state, const Batch& batch, const v1::IngestResponse& acknowledgement,
            Time now);
  // The server could not take input, so the sensors' silence until now proves nothing.
  void ExcuseSilence(const SceneState& state);

  // When TickIfDue next has work, if no input comes.
  std::optional<Time> NextDue() const;
  void TickIfDue(const SceneState& state);

 private:
  void Mark(ClockTick::Kind kind);
  void ExcuseStall(const SceneState& state, Time now);

  const StallWatch& stalls_;
  const SceneStatus& status_;
  const std::function<void(const ClockTick&)> apply_;
  IdleClock idle_clock_;
  BacklogHold hold_;
  Time stalls_seen_to_ = Time::clock::now();
  Time not_before_;
};

}  // namespace radartrack::server
