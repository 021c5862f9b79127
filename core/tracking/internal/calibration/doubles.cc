// What calibration does about targets that have a track for each sensor.

#include <algorithm>

#include "radartrack/core/tracking/internal/calibration/calibrator.h"
#include "radartrack/core/tracking/internal/calibration/consensus.h"

namespace radartrack {
namespace {

// One address on two parallel tracks is worth a search this far in time.
constexpr double kIdentityTimePriorS = 20;
constexpr std::uint32_t kComparisonsToSettle = 20;
// Then it takes this many parallel pairs to doubt a sensor again, and as many for each shared
// track.
constexpr std::uint32_t kDoublesToUnsettle = 3;

}  // namespace

void Calibrator::Doubt(BiasEstimator& estimator, std::uint32_t sensor) const {
  for (int kind = 0; kind < kBiasKinds && records_[sensor].comparisons > 0; ++kind)
    estimator.Widen(sensor, kind, Square(records_[sensor].prior_sigmas[kind]));
}

const BiasEstimator& Calibrator::Allowed() {
  allowed_ = estimator_;
  for (std::uint32_t i = 0; i < records_.size(); ++i) Doubt(allowed_, i);
  return allowed_;
}

void Calibrator::SearchForDoubles(double time_s, Network& network, const SceneContext& scene) {
  const auto pairs = parallel_tracks_.Find(time_s, Allowed(), network, scene.settings);

  // A sensor is in doubt if more of its tracks seem to be doubled than are shared.
  std::vector<std::uint32_t> doubled(records_.size());
  for (const ParallelPair& pair : pairs) {
    if (pair.ambiguous &&
        records_[pair.disagreement.second.sensor].comparisons >= kComparisonsToSettle)
      continue;
    for (const std::uint32_t i :
         {pair.disagreement.first.sensor, pair.disagreement.second.sensor}) {
      doubled[i] += pair.same_identity ? kDoublesToUnsettle : pair.telling ? 2 : 1;
    }
  }
  const auto in_doubt = [&](std::uint32_t sensor) {
    const bool settled = records_[sensor].comparisons >= kComparisonsToSettle;
    return doubled[sensor] > parallel_tracks_.shared(sensor) * (settled ? kDoublesToUnsettle : 1) +
                                 (settled ? kDoublesToUnsettle - 1 : 0);
  };
  BiasEstimator start = estimator_;
  for (std::uint32_t i = 0; i < records_.size(); ++i) {
    if (in_doubt(i)) Doubt(start, i);
  }
  std::vector<ParallelPair> doubtful;
  for (const ParallelPair& pair : pairs) {
    const Disagreement& disagreement = pair.disagreement;
    if (!in_doubt(disagreement.first.sensor) && !in_doubt(disagreement.second.sensor)) continue;
    doubtful.push_back(pair);
    if (!pair.same_identity || !scene.settings.options.retime ||
        start.DistanceSquared(disagreement) <= kExplainedWithin)
      continue;
    for (const std::uint32_t i : {disagreement.first.sensor, disagreement.second.sensor}) {
      if (records_[i].prior_sigmas[kTimeBias] == 0 || !in_doubt(i)) continue;
      start.Widen(i, kTimeBias,
                  std::max(0.0, Square(kIdentityTimePriorS) - start.variance(i, kTimeBias)));
    }
  }
  const std::optional<Consensus> consensus = FindConsensus(doubtful, start);
  if (consensus) {
    const Disagreement& first = consensus->pairs.front().disagreement;
    if (first.noise_m2.MahalanobisSquared(first.offset_m) > kExplainedWithin ||
        (!correcting_ && consensus->pairs.size() > 1)) {
      correcting_ = true;
      AnnounceDisagreement(first, network, scene);
    }
    estimator_ = consensus->estimator;
    for (const ParallelPair& agreeing : consensus->pairs) {
      ++records_[agreeing.disagreement.first.sensor].comparisons;
      ++records_[agreeing.disagreement.second.sensor].comparisons;
    }
  }

  // Doubles merge once the biases are known about as well as the tracks are.
  doubles_.clear();
  for (const ParallelPair& pair : pairs) {
    const Disagreement& disagreement = pair.disagreement;
    const bool known =
        estimator_.Expected(disagreement).Trace() < 4 * disagreement.noise_m2.Trace();
    const Vector2 left_m = correcting_ ? estimator_.Residual(disagreement) : disagreement.offset_m;
    if (known && disagreement.noise_m2.MahalanobisSquared(left_m) <= kExplainedWithin / 2)
      doubles_.push_back(pair);
  }
  if (correcting_) Apply(network, scene);
}

bool Calibrator::Settled() const {
  return std::ranges::all_of(records_, [](const SensorRecord& record) {
    return record.comparisons >= kComparisonsToSettle;
  });
}

}  // namespace radartrack
