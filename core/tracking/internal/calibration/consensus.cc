#include "radartrack/core/tracking/internal/calibration/consensus.h"
#include <algorithm>
#include <set>

namespace radartrack {
namespace {

constexpr std::size_t kTrials = 16;
constexpr std::size_t kMostPairsInATrial = 256;
// Without a shared identity, this many pairs must agree, and be this share of all that are tried.
constexpr std::size_t kConvincingPairs = 3;
constexpr double kConvincingShare = 0.25;

// How many of the pairs are well apart from those before them. Targets in company are parallel
// too, and a whole formation says no more than one pair of it.
std::size_t PairsWellApart(std::span<const ParallelPair> pairs) {
  std::vector<Vector2> places_m;
  for (const ParallelPair& pair : pairs) {
    const double near_m = 3 * Length(pair.disagreement.offset_m);
    if (places_m.size() < kConvincingPairs && std::ranges::none_of(places_m, [&](Vector2 place_m) {
          return Length(place_m - pair.position_m) < near_m;
        }))
      places_m.push_back(pair.position_m);
  }
  return places_m.size();
}

Consensus Grow(std::span<const ParallelPair> pairs, std::size_t seed, const BiasEstimator& start) {
  Consensus consensus{start};
  std::set<std::pair<Slot, std::uint32_t>> taken;  // A track has one partner of each sensor.
  const std::size_t stride = 1 + pairs.size() / kMostPairsInATrial;
  for (const bool ambiguous : {false, true}) {
    for (std::size_t i = 0; i < pairs.size(); i += stride) {
      const ParallelPair& pair = pairs[(seed + i) % pairs.size()];
      const std::pair first(pair.first, pair.disagreement.second.sensor);
      const std::pair second(pair.second, pair.disagreement.first.sensor);
      if ((pair.ambiguous && i > 0) != ambiguous || taken.contains(first) ||
          taken.contains(second) ||
          consensus.estimator.DistanceSquared(pair.disagreement) > kExplainedWithin) {
        continue;
      }
      consensus.estimator.Update(pair.disagreement);
      consensus.pairs.push_back(pair);
      taken.insert({first, second});
    }
  }
  return consensus;
}

}  // namespace

std::optional<Consensus> FindConsensus(std::span<const ParallelPair> pairs,
                                       const BiasEstimator& start) {
  Consensus best;
  const std::size_t trials = std::min(kTrials, pairs.size());
  for (std::size_t trial = 0; trial < trials; ++trial) {
    Consensus consensus = Grow(pairs, trial * pairs.size() / trials, start);
    if (consensus.pairs.size() > best.pairs.size()) best = std::move(consensus);
  }
  const std::size_t agreeing = best.pairs.size();
  const std::size_t tried = pairs.size() / (1 + pairs.size() / kMostPairsInATrial);
  const bool convincing =
      (PairsWellApart(best.pairs) >= kConvincingPairs && agreeing >= kConvincingShare * tried) ||
      (agreeing == tried && std::ranges::any_of(best.pairs, &ParallelPair::same_identity));
  return convincing ? std::optional(std::move(best)) : std::nullopt;
}

}  // namespace radartrack
