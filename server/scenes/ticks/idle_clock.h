#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <optional>
#include <span>

#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/scene_status.h"

namespace radartrack::server {

// Runs a live scene's time on by the wall clock when its input stops, so that its tracks coast and
// end, and its sensors are found silent.
//
// Its ticks promise nothing: plots from before them are still tracked. But they make tracks coast,
// so they trail the wall clock by `tracker.tick_after_s`. By default that is the reorder window,
// and as long again as a healthy producer might be holding plots back: a turn of an antenna, or the
// pause or the span of its recent batches.
class IdleClock {
 public:
  using Time = std::chrono::steady_clock::time_point;

  // Live `inputs` have just been applied, and left the scene with `status`.
  void Hear(Time now, std::span<const Input> inputs, const SceneStatus& status);
  // No tick is due until it hears more.
  void Stop() { scene_time_s_.reset(); }

  // When Poll will next give a tick if nothing is heard, or nothing if it never will.
  std::optional<Time> NextDue(const SceneStatus& status) const;
  // The tick that is due, if there is one and anything is left for it to change.
  std::optional<ClockTick> Poll(Time now, const SceneStatus& status);

 private:
  double LagS(const SceneStatus& status) const;

  std::optional<double> scene_time_s_;  // At `heard_`.
  Time heard_;
  std::array<double, 8> recent_holds_s_{};
  std::size_t batches_ = 0;
};

}  // namespace radartrack::server
