#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/tracking/internal/associator.h"
#include "radartrack/core/tracking/internal/picture_state.h"
#include "radartrack/core/tracking/internal/reorder_queue.h"
#include "radartrack/core/tracking/internal/scene_state.h"
#include "radartrack/core/tracking/internal/slicer.h"
#include "radartrack/core/tracking/internal/updater.h"

namespace radartrack {

// The tracking loop of the sensors that share a frame. It takes plots in any order, and settles
// them a slice of time at a time.
class Picture {
 public:
  PictureState& state() { return state_; }
  const PictureState& state() const { return state_; }

  // Returns the sensor's index.
  std::uint32_t AddSensor(SensorConfig config);

  // No plot before this can be taken any more.
  double settled_s() const { return slicer_.settled_s(); }
  std::size_t waiting() const { return queue_.size(); }
  void Enqueue(const Measurement& plot) { queue_.Push(plot); }

  // Settles the slices that lie wholly before `horizon_s`.
  void Advance(double horizon_s, SceneState& scene) {
    if (slicer_.MayHaveSlice(horizon_s)) Run(horizon_s, false, scene);
  }
  // Settles everything up to and including `time_s`.
  void Complete(double time_s, SceneState& scene) { Run(time_s, true, scene); }
  // Settles every waiting plot.
  [[gnu::noinline]] void Drain(SceneState& scene);
  // Drains, deletes every track, and forgets the time.
  void Clear(DeletionReason reason, SceneState& scene);

  void serialize(auto& archive) { archive(state_, queue_, slicer_); }

 private:
  [[gnu::noinline]] void Run(double limit_s, bool complete, SceneState& scene);
  void Step(const Slice& slice, SceneState& scene);
  void WatchSensors(const Slice& slice, SceneState& scene);
  void CountMisses(const Slice& slice, std::span<const Match> matches, SceneState& scene);

  PictureState state_;
  ReorderQueue queue_;
  Slicer slicer_;
  Associator associator_;
  Updater updater_;
  std::vector<Slot> due_;  // Scratch.
};

}  // namespace radartrack
