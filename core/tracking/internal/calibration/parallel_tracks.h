#pragma once

#include <optional>
#include <vector>
#include "radartrack/core/association/point_grid.h"
#include "radartrack/core/tracking/internal/calibration/bias_estimator.h"
#include "radartrack/core/tracking/internal/tracks/network.h"

namespace radartrack {

// Two tracks that move alike and have no sensor in common: one target, if the sensors are
// misaligned.
struct ParallelPair {
  Slot first = kNoSlot;
  Slot second = kNoSlot;
  Disagreement disagreement;
  bool same_identity = false;
  // Both move, and each is where the other's sensor should have seen it.
  bool telling = false;
  bool ambiguous = false;  // The first has another such partner among the same sensor's tracks.
  Vector2 position_m;      // Of the first.
};

// The sensors that have seen the track at one of their last `looks`, a bit for each.
std::uint32_t SensorsSeeing(const Track& track, std::uint32_t looks);

// Nothing, unless their identities, heights and velocities allow one target, and no sensor has seen
// both in its last `looks`.
std::optional<ParallelPair> AsParallel(Slot first, Slot second, double time_s, std::uint32_t looks,
                                       const Network& network, const Settings& settings);

// A bias of several gate widths gives each sensor tracks of its own, so that no innovation shows
// it. This finds them.
class ParallelTracks {
 public:
  // The pairs that the `allowed` biases could explain.
  std::span<const ParallelPair> Find(double time_s, const BiasEstimator& allowed,
                                     const Network& network, const Settings& settings);
  // As of that call: how many tracks the sensor shared with another.
  std::uint32_t shared(std::uint32_t sensor) const { return shared_[sensor]; }

 private:
  void PairByAddress(double time_s, const Network& network, const Settings& settings);
  void PairByMotion(double time_s, const BiasEstimator& allowed, const Network& network,
                    const Settings& settings);

  std::array<std::uint32_t, BiasEstimator::kMostSensors> shared_{};
  std::vector<Slot> slots_;
  std::vector<Vector2> positions_m_;
  std::vector<std::uint32_t> seen_by_;
  std::vector<std::pair<std::uint32_t, Slot>> addresses_;
  PointGrid grid_;
  std::vector<ParallelPair> pairs_;
};

// How far from its target the `allowed` biases might put a track, with the same again for another.
double ReachOfBias(const Track& track, const BiasEstimator& allowed, const Network& network);

// The squared Mahalanobis distance within which a disagreement is explained.
inline constexpr double kExplainedWithin = 14;

}  // namespace radartrack
