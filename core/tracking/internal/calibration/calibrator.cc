#include "radartrack/core/tracking/internal/calibration/calibrator.h"
#include <algorithm>
#include <cmath>
#include <utility>
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// The priors reach 1 km for an air radar, 3 degrees and 2 s at two and a half deviations.
constexpr double kRangePriorInNoises = 10;
constexpr double kAzimuthPriorDeg = 1.2;
constexpr double kTimePriorS = 0.8;
constexpr double kTimePriorScans = 4;
// A bias drifts by this share of its prior in an hour.
constexpr double kHourlyDrift = 0.06;

constexpr double kStepMemory = 0.95;
constexpr double kEvidenceToCorrect = 12;
constexpr double kWorthCorrectingSigmas = 0.1;
constexpr double kWorthMovingSigmas = 0.5;
constexpr double kShortestSearchIntervalS = 0.5;

// Of Student's t with six degrees of freedom, but for a constant.
double LogDensity(const Covariance2& covariance, Vector2 residual_m) {
  return -0.5 * std::log(covariance.Determinant()) -
         4 * std::log1p(covariance.MahalanobisSquared(residual_m) / 6);
}

Biases PriorSigmas(const Sensor& sensor, const Sensor& reference) {
  const SensorConfig& given = sensor.given();
  const bool radar = sensor.relative() && sensor.scan.scans;
  // An antenna ahead of or behind a long object's echo cannot be told from a clock's bias.
  const bool shows_clock =
      sensor.rank != reference.rank &&
      (!sensor.shape().extended || (sensor.scan.scans && reference.scan.scans));
  return {radar && !given.range_bias_m
              ? kRangePriorInNoises * SensorModel::Of(reference.kind()).sigma_range_m
              : 0,
          radar && !given.azimuth_bias_deg ? kAzimuthPriorDeg : 0,
          shows_clock && !given.time_bias_s
              ? std::min(kTimePriorS, kTimePriorScans * sensor.period_s())
              : 0,
          sensor.scan.scans ? 0 : reference.shape().parallax_m};
}

// What looks like a lag or a lead may be the sensor's clock.
double LeadVariance(const Sensor& sensor, const Network& network, const Settings& settings) {
  if (!settings.options.retime) return 0;
  const Sensor& reference = *std::ranges::min_element(network.sensors, {}, &Sensor::rank);
  const double lead_s = std::max(std::abs(sensor.timing.lead_s), reference.timing.lag_s());
  return Square(std::min(lead_s, 2 * *settings.options.max_lag_s));
}

}  // namespace

void Calibrator::Prepare(Network& network, const Settings& settings) {
  const std::uint32_t count =
      std::min<std::size_t>(network.sensors.size(), BiasEstimator::kMostSensors);
  if (records_.size() < count) {
    records_.resize(count);
    estimator_.Resize(count);
  }
  const Sensor& reference = *std::ranges::min_element(network.sensors, {}, &Sensor::rank);
  for (std::uint32_t i = 0; i < count; ++i) {
    Sensor& sensor = network.sensors[i];
    SensorRecord& record = records_[i];
    const Biases priors = PriorSigmas(sensor, reference);
    for (int kind = 0; kind < kBiasKinds; ++kind) {
      if ((priors[kind] > 0) == (record.prior_sigmas[kind] > 0)) continue;
      estimator_.Fix(i, kind);
      estimator_.Widen(i, kind, Square(priors[kind]));
    }
    record.prior_sigmas = priors;
    if (record.comparisons == 0 && priors[kTimeBias] > 0) {
      const double wanted = Square(priors[kTimeBias]) + LeadVariance(sensor, network, settings);
      estimator_.Widen(i, kTimeBias, std::max(0.0, wanted - estimator_.variance(i, kTimeBias)));
    }
    if (const double doubt_s = std::exchange(sensor.timing.clock_doubt_s, 0); doubt_s > 0) {
      estimator_.Widen(i, kTimeBias, Square(doubt_s));
      record.comparisons = 0;
      record.announced[kTimeBias] = sensor.bias.time_s;
      correcting_ = true;
    }
  }
}

std::span<const ParallelPair> Calibrator::Learn(const Slice& slice, std::span<const Match> matches,
                                                Network& network, const SceneContext& scene) {
  if (slice.settled == 0) return {};
  for (std::size_t i = 0; i < slice.settled; ++i) {
    const Measurement& plot = slice.plots[i];
    const Slot slot = matches[i].slot;
    if (slot == kNoSlot || plot.sensor >= records_.size()) continue;
    for (const Disagreement& disagreement :
         shared_targets_.Add(plot, slot, network, scene.settings)) {
      if (network.tracks[slot].alive() && network.tracks[slot].established())
        Compare(disagreement, network, scene);
    }
  }

  double interval_s = kNever;
  for (const Sensor& sensor : network.sensors) {
    if (sensor.scan.scans) interval_s = std::min(interval_s, sensor.period_s());
  }
  const double elapsed_s = slice.end_s - searched_s_;
  if (std::abs(elapsed_s) < std::clamp(interval_s, kShortestSearchIntervalS, 4.0)) return {};
  searched_s_ = slice.end_s;
  for (std::uint32_t i = 0; i < records_.size(); ++i) {
    for (int kind = 0; kind < kBiasKinds; ++kind) {
      estimator_.Widen(i, kind,
                       Square(kHourlyDrift * records_[i].prior_sigmas[kind]) *
                           std::clamp(elapsed_s, 0.0, 60.0) / 3600);
    }
  }
  SearchForDoubles(slice.end_s, network, scene);
  return doubles_;
}

void Calibrator::Compare(const Disagreement& disagreement, const Network& network,
                         const SceneContext& scene) {
  if (!correcting_) {
    evidence_ += (LogDensity(estimator_.Expected(disagreement), estimator_.Residual(disagreement)) -
                  LogDensity(disagreement.noise_m2, disagreement.offset_m)) /
                 disagreement.persistence;
    evidence_ = std::max(evidence_, -kEvidenceToCorrect);
    correcting_ = evidence_ > kEvidenceToCorrect;
    if (correcting_) AnnounceDisagreement(disagreement, network, scene);
  }
  // The errors of one large object last, and would look like a step.
  const ObjectShape& shape = network.sensors[disagreement.first.sensor].shape();
  if (!shape.extended && shape.parallax_m == 0) {
    WatchForStep(disagreement, disagreement.first);
    WatchForStep(disagreement, disagreement.second);
  }
  estimator_.Update(disagreement);
  ++records_[disagreement.first.sensor].comparisons;
  ++records_[disagreement.second.sensor].comparisons;
}

// A settled estimate would take minutes to follow a step that is too small to part the tracks. So
// when the latest residuals agree on one, the clock is doubted by as much again.
void Calibrator::WatchForStep(const Disagreement& disagreement, const Disagreement::View& view) {
  SensorRecord& record = records_[view.sensor];
  if (record.prior_sigmas[kTimeBias] == 0) return;
  const ClockEvidence latest = estimator_.EvidenceOnClock(disagreement, view);
  if (latest.information * Square(record.prior_sigmas[kTimeBias]) < 1) return;  // Too slow to tell.
  auto& [score, information] = record.step;
  score = kStepMemory * score + latest.score;
  information = kStepMemory * information + latest.information;
  // The fading sums have half the variance of plain sums, so noise alone is very unlikely to pass
  // this test.
  if (Square(score) <= Square(kPlainSigmas) * information) return;
  const double step_s = score / information;
  if (Square(step_s) > Square(kPlainSigmas) * estimator_.variance(view.sensor, kTimeBias)) {
    estimator_.Widen(view.sensor, kTimeBias, Square(2 * step_s));
    record.step = {};
  }
}

void Calibrator::Apply(Network& network, const SceneContext& scene) {
  Announce(network, scene);
  for (std::uint32_t i = 0; i < records_.size(); ++i) {
    Sensor& sensor = network.sensors[i];
    // The largest part of what is left to correct, in deviations of the sensor's plots.
    const SensorConfig& config = sensor.config();
    const double sigmas = std::max(
        (std::abs(estimator_.mean(i, kRangeBias)) +
         std::abs(estimator_.mean(i, kTimeBias)) * scene.settings.Of(sensor.kind()).max_speed_mps) /
            *config.sigma_range_m,
        std::abs(estimator_.mean(i, kAzimuthBias)) / *config.sigma_azimuth_deg);
    if (sigmas < kWorthCorrectingSigmas) continue;
    const SensorBias by{std::exchange(estimator_.mean(i, kRangeBias), 0),
                        std::exchange(estimator_.mean(i, kAzimuthBias), 0),
                        std::exchange(estimator_.mean(i, kTimeBias), 0)};
    sensor.correction = by;
    shared_targets_.Correct(i, by, network);
    // The filters follow a small correction by themselves.
    if (sigmas > kWorthMovingSigmas) moved_ |= 1U << i;
  }
}

void Calibrator::Restart(std::uint32_t sensor) {
  if (sensor >= records_.size()) return;
  records_[sensor].prior_sigmas = {};
  records_[sensor].comparisons = 0;
  shared_targets_.Forget();
}

}  // namespace radartrack
