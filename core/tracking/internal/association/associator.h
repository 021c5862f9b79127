#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/tracking/internal/association/gate_search.h"
#include "radartrack/core/tracking/internal/association/global_nearest_neighbour.h"
#include "radartrack/core/tracking/internal/filter/filter_batch.h"

namespace radartrack {

// Decides which plot goes to which track. A sensor gives a track at most one plot a scan, so each
// sensor's plots are assigned on their own. A report is offered only to tracks with no address, and
// only if no track has its own.
class Associator {
 public:
  // One match for each plot of the slice, valid until the next call.
  std::span<Match> Associate(const Slice& slice, const TrackTable& tracks,
                             std::span<const Sensor> sensors, const Settings& settings);

 private:
  // Makes provisional matches of the pairs that nothing contests, and returns the rest.
  std::span<const GateSearch::Pair> MatchLonePairs(std::span<GateSearch::Pair> pairs,
                                                   const Slice& slice, const TrackTable& tracks);
  void Gate(std::span<const GateSearch::Pair> pairs, const Slice& slice, const TrackTable& tracks,
            const Sensor& sensor, const Settings& settings);
  // Marks the plots that repeat another.
  void FindDuplicates(const Slice& slice, const Sensor& sensor, const Settings& settings);

  GateSearch search_;
  FilterBatch filters_;
  GlobalNearestNeighbour assignment_;
  std::vector<Match> matches_;
  std::vector<std::vector<std::uint32_t>> batches_;  // Each sensor's plots.

  // Of one sensor.
  std::span<const std::uint32_t> batch_;
  std::vector<Hypothesis> hypotheses_;
};

}  // namespace radartrack
