#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/tracking/internal/association/associator.h"
#include "radartrack/core/tracking/internal/calibration/calibrator.h"
#include "radartrack/core/tracking/internal/grouping/grouper.h"
#include "radartrack/core/tracking/internal/learning/noise_learner.h"
#include "radartrack/core/tracking/internal/learning/range_rate_check.h"
#include "radartrack/core/tracking/internal/life_cycle/updater.h"
#include "radartrack/core/tracking/internal/settings/scene_context.h"
#include "radartrack/core/tracking/internal/support/schema.h"
#include "radartrack/core/tracking/internal/time/slice.h"
#include "radartrack/core/tracking/internal/tracks/network.h"

namespace radartrack {

// Runs the stages of tracking on one network, a slice of time at a time.
class TrackingLoop final : public SliceSink {
 public:
  Network& network() { return network_; }
  const Network& network() const { return network_; }

  void Recalibrate(std::uint32_t sensor) { calibrator_.Restart(sensor); }
  SensorStatus Describe(std::uint32_t index) const;

  std::span<Sensor> sensors() override { return network_.sensors; }
  bool has_tracks() const override { return !network_.tracks.empty(); }
  void Step(const Slice& plots, SceneContext& scene) override;
  void Rewind(double time_s, double reached_s, SceneContext& scene) override;
  void DeleteTracks(double time_s, DeletionReason reason, SceneContext& scene) override;

 private:
  friend struct Schema<TrackingLoop>;

  void WatchSensors(const Slice& slice, SceneContext& scene);
  void LearnSettings(const Slice& slice, std::span<const Match> matches, SceneContext& scene);
  void Calibrate(const Slice& slice, std::span<const Match> matches, SceneContext& scene);
  void CountMisses(const Slice& slice, std::span<const Match> matches, SceneContext& scene);

  Network network_;
  Grouper grouper_;
  NoiseLearner noise_learner_;
  RangeRateCheck range_rate_check_;
  Calibrator calibrator_;
  Associator associator_;
  Updater updater_;
  // Scratch.
  Neighbourhood neighbourhood_;
  std::vector<Slot> due_;
};

}  // namespace radartrack
