#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "radartrack/core/tracking/internal/associator.h"
#include "radartrack/core/tracking/internal/picture_state.h"
#include "radartrack/core/tracking/internal/reorder_queue.h"
#include "radartrack/core/tracking/internal/scene_state.h"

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
  double settled_s() const { return settled_s_; }
  std::size_t waiting() const { return queue_.size(); }
  void Enqueue(Measurement&& plot) { queue_.Push(std::move(plot)); }

  // Settles the slices that lie wholly before `horizon_s`.
  void Advance(double horizon_s, SceneState& scene) {
    if (horizon_s > settled_s_ + span_s_ + lookahead_s_) Run(horizon_s, false, scene);
  }
  // Settles everything up to and including `time_s`.
  void Complete(double time_s, SceneState& scene) { Run(time_s, true, scene); }
  // Settles every waiting plot.
  void Drain(SceneState& scene);
  // Drains, deletes every track, and forgets the time.
  void Clear(DeletionReason reason, SceneState& scene);

  void serialize(auto& archive) { archive(state_, queue_, settled_s_, span_s_, lookahead_s_); }

 private:
  void Run(double limit_s, bool complete, SceneState& scene);
  std::optional<Slice> NextSlice(double limit_s, bool complete);
  double FrameEnd(std::span<const Measurement> plots, double end_s);
  void Step(const Slice& slice, SceneState& scene);
  void WatchSensors(const Slice& slice, SceneState& scene);

  PictureState state_;
  ReorderQueue queue_;
  double settled_s_ = -kNever;
  double span_s_ = kNever;
  double lookahead_s_ = 0;

  Associator associator_;
  // Scratch.
  std::vector<double> frame_time_s_;
  std::vector<Slot> due_;
};

}  // namespace radartrack
