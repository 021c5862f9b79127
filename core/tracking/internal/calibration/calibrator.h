#pragma once

#include <vector>
#include "radartrack/core/tracking/internal/association/match.h"
#include "radartrack/core/tracking/internal/calibration/parallel_tracks.h"
#include "radartrack/core/tracking/internal/calibration/shared_targets.h"
#include "radartrack/core/tracking/internal/settings/scene_context.h"
#include "radartrack/core/tracking/internal/time/slice.h"

namespace radartrack {

// Estimates each sensor's biases in range, azimuth and time from the targets that it has in common
// with others, and has them taken off its plots.
//
// Nothing is corrected until the disagreements are far likelier with biases than without, so
// aligned sensors are left alone.
class Calibrator {
 public:
  struct SensorRecord {
    Biases prior_sigmas{};  // Zero for a bias that is given, or that the sensor cannot have.
    std::uint32_t comparisons = 0;  // Since it was last in doubt.
    Biases announced{};
    ClockEvidence step;  // Of the latest comparisons.
  };

  // To be called before and after each slice's update.
  // Learn returns the pairs of tracks that are one target as two sensors see it, and leaves in
  // each sensor the correction that is due.
  void Prepare(Network& network, const Settings& settings);
  std::span<const ParallelPair> Learn(const Slice& slice, std::span<const Match> matches,
                                      Network& network, const SceneContext& scene);

  // The sensors whose corrections are too large for the filters to follow, a bit for each.
  std::uint32_t TakeMoved() { return std::exchange(moved_, 0); }
  // The estimate, with every sensor doubted. It is valid until the next call.
  const BiasEstimator& Allowed();
  // Whether every sensor has been compared often enough to be trusted.
  bool Settled() const;
  // Forgets what is known of the sensor.
  void Restart(std::uint32_t sensor);
  void Describe(std::uint32_t sensor, const Network& network, SensorStatus& status) const;

 private:
  friend struct Schema<Calibrator>;

  void Compare(const Disagreement& disagreement, const Network& network, const SceneContext& scene);
  void WatchForStep(const Disagreement& disagreement, const Disagreement::View& view);
  void Apply(Network& network, const SceneContext& scene);

  // In doubles.cc. A bias may have changed at a stroke, so Doubt allows for the priors again.
  void Doubt(BiasEstimator& estimator, std::uint32_t sensor) const;
  void SearchForDoubles(double time_s, Network& network, const SceneContext& scene);
  // In bias_notices.cc.
  std::optional<BiasEstimate> Estimate(std::uint32_t sensor, int kind,
                                       const Network& network) const;
  void Announce(const Network& network, const SceneContext& scene);
  static void AnnounceDisagreement(const Disagreement& disagreement, const Network& network,
                                   const SceneContext& scene);

  BiasEstimator estimator_;
  std::vector<SensorRecord> records_;
  SharedTargets shared_targets_;
  double evidence_ = 0;  // The logarithm of the odds that there are biases.
  bool correcting_ = false;
  double searched_s_ = -kNever;

  ParallelTracks parallel_tracks_;
  BiasEstimator allowed_;
  std::vector<ParallelPair> doubles_;
  std::uint32_t moved_ = 0;
};

}  // namespace radartrack
