#include "radartrack/core/tracking/internal/calibration/parallel_tracks.h"
#include <algorithm>
#include "radartrack/core/geometry/units.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// A bias in azimuth turns a velocity, and one in time shows a manoeuvre late.
constexpr double kVelocityShare = 0.04;
constexpr double kSameHeightWithinM = 300;
// A track's errors last from one search to the next.
constexpr double kCorrelation = 2;
// The disagreement is taken to be linear in the biases, which is this far from true.
constexpr double kCurvature = 0.03;
constexpr double kMixedShare = 0.3;
constexpr std::uint32_t kMixedForLooks = 12;
// Fewer misses than this happen by chance.
constexpr std::uint32_t kLooksApart = 2;
// Enough to estimate from. The rest are paired at later searches.
constexpr std::size_t kMostSearches = 4096;

bool Comparable(const Track& track) {
  return track.alive() && track.status != TrackStatus::kLost && track.hits >= 2 &&
         track.latest_sensor < BiasEstimator::kMostSensors &&
         (track.established() || track.existence.visible() > 0.5);
}

HorizontalFilter At(const Track& track, double time_s, const Settings& settings) {
  HorizontalFilter filter = track.horizontal;
  if (time_s > filter.time_s) filter.PredictTo(time_s, track.Model(settings));
  return filter;
}

}  // namespace

std::uint32_t SensorsSeeing(const Track& track, std::uint32_t looks) {
  std::uint32_t sensors = 1U << track.latest_sensor % BiasEstimator::kMostSensors;
  for (const Look& look : track.looks.all()) {
    if (look.open() && look.misses < looks)
      sensors |= 1U << look.sensor % BiasEstimator::kMostSensors;
  }
  return sensors;
}

std::optional<ParallelPair> AsParallel(Slot first, Slot second, double time_s, std::uint32_t looks,
                                       const Network& network, const Settings& settings) {
  const Track& one = network.tracks[first];
  const Track& other = network.tracks[second];
  if (!Comparable(one) || !Comparable(other) ||
      (SensorsSeeing(one, looks) & SensorsSeeing(other, looks)) != 0)
    return {};
  const double identity = one.identity.LikelihoodRatio(other.identity.codes());
  if (identity < 1) return {};
  if (one.height().known() && other.height().known() &&
      std::abs(one.height().HeightAt(time_s, one.Model(settings)) -
               other.height().HeightAt(time_s, other.Model(settings))) > kSameHeightWithinM) {
    return {};
  }

  const HorizontalFilter a = At(one, time_s, settings);
  const HorizontalFilter b = At(other, time_s, settings);
  const Vector2 offset_m = a.position - b.position;
  const Sensor& sensor = network.sensors[one.latest_sensor];
  const Sensor& other_sensor = network.sensors[other.latest_sensor];
  // A track that has taken both sensors' plots is off by a part of what lies between them.
  const auto mixed = [&](const Track& track, std::uint32_t with) {
    return (SensorsSeeing(track, kMixedForLooks) >> with & 1) != 0;
  };
  const double mixed_m2 = mixed(one, other.latest_sensor) || mixed(other, one.latest_sensor)
                              ? Square(kMixedShare) * Dot(offset_m, offset_m)
                              : 0;
  const Covariance2 spread =
      Widened(a.vv + b.vv, Square(kVelocityShare) * Dot(a.velocity, a.velocity) +
                               mixed_m2 / Square(2 * sensor.period_s()) + 1e-6);
  if (spread.MahalanobisSquared(a.velocity - b.velocity) > kExplainedWithin) return {};

  const Vector2 velocity_mps = a.vv.Trace() < b.vv.Trace() ? a.velocity : b.velocity;
  return ParallelPair{
      first,
      second,
      {offset_m,
       Widened(kCorrelation * (a.pp + b.pp), Square(kCurvature) * Dot(offset_m, offset_m) +
                                                 mixed_m2 +
                                                 Square(one.Model(settings).shape.parallax_m)),
       {one.latest_sensor, a.position - sensor.PositionAt(time_s), velocity_mps},
       {other.latest_sensor, b.position - other_sensor.PositionAt(time_s), velocity_mps}},
      identity > Identity::kSharedCodeRatio,
      spread.MahalanobisSquared(velocity_mps) > Square(kPlainSigmas) &&
          sensor.Reaches(b.position, time_s) && other_sensor.Reaches(a.position, time_s),
      false,
      a.position};
}

double ReachOfBias(const Track& track, const BiasEstimator& allowed, const Network& network) {
  const HorizontalFilter& filter = track.horizontal;
  double largest_m2 = 0;
  for (std::uint32_t i = 0; i < allowed.sensors(); ++i) {
    if (!network.sensors[i].Reaches(filter.position, filter.time_s) && i != track.latest_sensor)
      continue;
    const Vector2 arm_m =
        kRadiansPerDegree * (filter.position - network.sensors[i].PositionAt(filter.time_s));
    largest_m2 = std::max(
        largest_m2, allowed.variance(i, kRangeBias) +
                        allowed.variance(i, kAzimuthBias) * Dot(arm_m, arm_m) +
                        allowed.variance(i, kTimeBias) * Dot(filter.velocity, filter.velocity));
  }
  return std::sqrt(kExplainedWithin * 2 * (largest_m2 + kCorrelation * filter.pp.Trace()));
}

std::span<const ParallelPair> ParallelTracks::Find(double time_s, const BiasEstimator& allowed,
                                                   const Network& network,
                                                   const Settings& settings) {
  shared_ = {};
  slots_.clear();
  positions_m_.clear();
  seen_by_.clear();
  addresses_.clear();
  pairs_.clear();
  const std::uint32_t all = UINT32_MAX >> (BiasEstimator::kMostSensors - allowed.sensors());
  for (Slot slot = 0; slot < network.tracks.slots(); ++slot) {
    if (slot + kFetchAhead < network.tracks.slots()) Prefetch(network.tracks[slot + kFetchAhead]);
    const Track& track = network.tracks[slot];
    if (!Comparable(track)) continue;
    const std::uint32_t seen_by = SensorsSeeing(track, kLooksApart);
    for (std::uint32_t i = 0; !std::has_single_bit(seen_by) && i < allowed.sensors(); ++i)
      shared_[i] += seen_by >> i & 1;
    if (seen_by == all) continue;
    slots_.push_back(slot);
    positions_m_.push_back(network.tracks.bound(slot).PositionAt(time_s));
    seen_by_.push_back(seen_by);
    if (track.identity.codes().address != Codes::kNone)
      addresses_.emplace_back(track.identity.codes().address, slot);
  }
  PairByAddress(time_s, network, settings);
  PairByMotion(time_s, allowed, network, settings);
  return pairs_;
}

void ParallelTracks::PairByAddress(double time_s, const Network& network,
                                   const Settings& settings) {
  std::ranges::sort(addresses_);
  for (std::size_t i = 1; i < addresses_.size(); ++i) {
    if (addresses_[i - 1].first != addresses_[i].first) continue;
    if (auto pair = AsParallel(addresses_[i - 1].second, addresses_[i].second, time_s, kLooksApart,
                               network, settings))
      pairs_.push_back(*pair);
  }
}

void ParallelTracks::PairByMotion(double time_s, const BiasEstimator& allowed,
                                  const Network& network, const Settings& settings) {
  if (slots_.size() < 2) return;
  grid_.Build(positions_m_);
  std::array<std::uint32_t, kMostNeighbours> found{};
  const std::size_t stride = 1 + slots_.size() / kMostSearches;
  for (std::size_t i = 0; i < slots_.size(); i += stride) {
    if (i + stride < slots_.size()) Prefetch(network.tracks[slots_[i + stride]]);
    const Track& track = network.tracks[slots_[i]];
    const std::size_t first_pair = pairs_.size();
    std::uint32_t seen = 0;
    std::uint32_t ambiguous = 0;
    for (const std::uint32_t j :
         grid_.Near(positions_m_[i], ReachOfBias(track, allowed, network), found)) {
      if ((seen_by_[i] & seen_by_[j]) != 0) continue;
      const Track& other = network.tracks[slots_[j]];
      const bool both_have_addresses = track.identity.codes().address != Codes::kNone &&
                                       other.identity.codes().address != Codes::kNone;
      if (other.latest_sensor < track.latest_sensor || both_have_addresses) continue;
      const auto pair = AsParallel(slots_[i], slots_[j], time_s, kLooksApart, network, settings);
      if (!pair || allowed.DistanceSquared(pair->disagreement) > kExplainedWithin) continue;
      ambiguous |= seen & 1U << other.latest_sensor;
      seen |= 1U << other.latest_sensor;
      pairs_.push_back(*pair);
    }
    for (ParallelPair& pair : std::span(pairs_).subspan(first_pair))
      pair.ambiguous = (ambiguous >> pair.disagreement.second.sensor & 1) != 0;
  }
}

}  // namespace radartrack
