#include "radartrack/core/tracking/internal/learning/noise_learner.h"
#include <fmt/core.h>
#include <cmath>
#include <utility>
#include "radartrack/core/geometry/units.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// These are tuned. Where tracks learn their own wander, the sensor's noise is this multiple of the
// median's.
constexpr double kWanderingNoiseFactor = 0.9;
// Tails are normal when the 99th percentile is within this factor of its due.
constexpr double kLightTailFactor = 1.3;
// A change must also pass this many deviations of the estimate.
constexpr double kChangeSigmas = 1.5;
constexpr double kLooksToLearnDetection = 100;

// Between reports that are further apart, a target's manoeuvres hide the noise.
constexpr double kLongestTellingIntervalS = 5;
// So many wild samples, more or less in a row, show that the sensor has changed.
constexpr double kWildSamplesOfAChange = 6;
// A longer gap is a fade, and says nothing of a single look.
constexpr double kMostLooks = 4;
constexpr double kFirstReviewSamples = 30;
constexpr std::uint32_t kMostReviewSamples = 200;
constexpr float kMemorySamples = 2000;
// A setting in force changes once it is off by this factor, and a stated one is doubted at that.
constexpr double kChangeFactor = 1.2;
constexpr double kDoubtFactor = 2;
constexpr float kSamplesToDoubt = 300;
// A sensor that smooths its plots has errors that last, and differences hide those. It shows in
// that every other plot differs by this much more, and its noise is then not lowered from the
// model's.
constexpr double kSmoothedFactor = 1.5;
constexpr double kLeastShareOfUsual = 0.2;
constexpr double kLeastShareWithWander = 0.4;  // Each track can go lower by itself.

// Real plots have long tails, and a gate has to hold them. So this is the largest of the deviations
// that three quantiles would have under a normal distribution.
double SigmaOf(const LogHistogram& sizes, const Sensor& sensor) {
  // Tracks that learn their own wander take care of the tails.
  if (sensor.learns_wander()) return kWanderingNoiseFactor * sizes.Quantile(0.5) / kMedianSigmas;
  return std::max({sizes.Quantile(0.5) / kMedianSigmas, sizes.Quantile(0.9) / 1.645,
                   sizes.Quantile(0.97) / 2.17});
}

// Rare jumps need the model's wide gate, however good the other plots are.
bool HasNormalTails(const LogHistogram& sizes) {
  return sizes.total >= kSamplesToDoubt &&
         sizes.Quantile(0.99) / 2.576 < kLightTailFactor * sizes.Quantile(0.5) / kMedianSigmas;
}

// Of every `stride`th plot, scaled so that white noise keeps its variance.
Vector2 ThirdDifference(const NoiseLearner::RecentPlots& recent, std::size_t stride) {
  const std::size_t first = recent.times_s.size() - 1 - 3 * stride;
  Vector2 sum_m;
  double squared_weights = 0;
  for (std::size_t i = first; i < recent.times_s.size(); i += stride) {
    double product = 1;
    for (std::size_t j = first; j < recent.times_s.size(); j += stride)
      product *= j == i ? 1 : recent.times_s[i] - recent.times_s[j];
    sum_m = sum_m + (1 / product) * (recent.positions_m[i] - recent.positions_m[first]);
    squared_weights += 1 / Square(product);
  }
  return (1 / std::sqrt(squared_weights)) * sum_m;
}

void Count(Vector2 noise_m, const Measurement& plot, const Sensor& sensor,
           std::array<LogHistogram, 3>& noises) {
  const auto along_m = static_cast<float>(std::abs(Dot(noise_m, plot.line_of_sight)));
  const auto across_m = static_cast<float>(std::abs(Dot(noise_m, Clockwise(plot.line_of_sight))));
  if (plot.noise_from == NoiseFrom::kPolar) {
    noises[0].Add(along_m);
    noises[1].Add(across_m /
                  static_cast<float>(std::max(plot.ground_range_m, 1e-3F) * kRadiansPerDegree));
  } else if (plot.noise_from == NoiseFrom::kPosition) {
    // Along its course, a report is off by the error in its time too.
    if (sensor.scan.scans) noises[2].Add(along_m);
    noises[2].Add(across_m);
  }
}

}  // namespace

void NoiseLearner::Add(const Measurement& plot, Slot slot, Network& network,
                       const SceneContext& scene) {
  RecentPlots* recent = sample_.Of(slot, network.tracks);
  if (recent == nullptr) return;
  Sensor& sensor = network.sensors[plot.sensor];
  const Track& track = network.tracks[slot];
  const double gap_scans = (plot.time_s - recent->times_s.back()) / sensor.period_s();
  if (recent->count > 0 && recent->sensor != plot.sensor) {
    // Where sensors share a track, each has its turn.
    const bool overdue = plot.time_s - recent->times_s.back() >
                         kMostLooks * network.sensors[recent->sensor].period_s();
    if (recent->count < 16 && !overdue) return;
    *recent = {};
  }
  if (recent->count > 0 && gap_scans < 0.5) return;
  std::shift_left(recent->times_s.begin(), recent->times_s.end(), 1);
  std::shift_left(recent->positions_m.begin(), recent->positions_m.end(), 1);
  recent->sensor = plot.sensor;
  recent->times_s.back() = plot.time_s;
  recent->positions_m.back() = plot.position_m;
  if (++recent->count < 4 || !track.established() || sensor.scan.provisional) return;

  records_.resize(network.sensors.size());
  SensorRecord& record = records_[plot.sensor];
  record.hits += gap_scans < kMostLooks + 0.5 ? 1 : 0;
  record.looks += std::min(std::round(gap_scans), kMostLooks);
  const auto spans = [&](std::size_t steps) {
    return recent->count > steps && !sensor.groups() &&
           (sensor.scan.scans || sensor.period_s() <= kLongestTellingIntervalS) &&
           plot.time_s - recent->times_s[6 - steps] <= kOverdueScans * steps * sensor.period_s();
  };
  if (spans(3)) {
    const Vector2 noise_m = ThirdDifference(*recent, 1);
    Count(noise_m, plot, sensor, record.noises);
    const bool wild = plot.outlier_variance > kOutlierVariance &&
                      plot.Noise().MahalanobisSquared(noise_m) > Square(kPlainSigmas);
    record.surprise = std::max(0.0, record.surprise + (wild ? 1 : -0.25));
    if (record.surprise >= kWildSamplesOfAChange) {
      record = {.doubted = record.doubted};
      return sensor.Learn({.detection_probability = sensor.learned().detection_probability,
                           .grouping = sensor.learned().grouping},
                          scene.settings);
    }
  }
  if (spans(6)) Count(ThirdDifference(*recent, 2), plot, sensor, record.slow_noises);
  const auto rounds = 1 + record.reviews / 2;
  if (++record.fresh < std::min<double>(kMostReviewSamples, kFirstReviewSamples * rounds)) return;
  record.fresh = 0;
  ++record.reviews;
  Review(record, sensor, scene);
}

void NoiseLearner::Review(SensorRecord& record, Sensor& sensor, const SceneContext& scene) {
  struct Channel {
    std::string_view key;
    std::optional<double> SensorConfig::*setting;
    std::optional<double> LearnedSettings::*learned;
    double usual;
  };
  const SensorModel& usual = sensor.model();
  const std::array<Channel, 3> channels{
      {{"sigma_range_m", &SensorConfig::sigma_range_m, &LearnedSettings::sigma_range_m,
        usual.sigma_range_m},
       {"sigma_azimuth_deg", &SensorConfig::sigma_azimuth_deg, &LearnedSettings::sigma_azimuth_deg,
        usual.sigma_azimuth_deg},
       {"sigma_position_m", &SensorConfig::sigma_position_m, &LearnedSettings::sigma_position_m,
        usual.sigma_position_m}}};
  const double least_share = sensor.learns_wander() ? kLeastShareWithWander : kLeastShareOfUsual;
  LearnedSettings learned = sensor.learned();
  for (std::size_t i = 0; i < channels.size(); ++i) {
    const Channel& channel = channels[i];
    LogHistogram& sizes = record.noises[i];
    if (sizes.total < kFirstReviewSamples / 2) continue;
    LogHistogram& slow = record.slow_noises[i];
    const bool white = slow.total >= kFirstReviewSamples / 2 &&
                       slow.Quantile(0.5) < kSmoothedFactor * sizes.Quantile(0.5) &&
                       (sensor.learns_wander() || HasNormalTails(sizes));
    const double sigma =
        std::max(SigmaOf(sizes, sensor), (white ? least_share : 1) * channel.usual);
    if (slow.total > kMemorySamples) slow.Scale(0.5);
    const double in_force = *(sensor.config().*channel.setting);
    const double factor = std::max(sigma / in_force, in_force / sigma);
    const bool stated = sensor.given().*channel.setting || (i == 2 && sensor.given().sigma_range_m);
    if (!stated && factor > kChangeFactor + kChangeSigmas / std::sqrt(sizes.total)) {
      learned.*channel.learned = sigma;
      // What was seen through a wrong gate is worth less.
      if (sigma > in_force) sizes.Scale(0.5);
    }
    const double baseline = stated ? in_force : channel.usual;
    const double measured = stated ? SigmaOf(sizes, sensor) : sigma;
    if (sizes.total >= kSamplesToDoubt && (white || measured > baseline) &&
        std::max(measured / baseline, baseline / measured) > kDoubtFactor &&
        !std::exchange(record.doubted[i], true)) {
      scene.Notify(stated ? Notice::Kind::kSettingDoubted : Notice::Kind::kLearned,
                   stated ? fmt::format("{} has {} = {}, but its plots scatter by {:.3g}; leave "
                                        "the key out to have it learned",
                                        sensor.name(), channel.key, in_force, measured)
                          : fmt::format("{} is tracked with {} = {:.3g}, as its plots show",
                                        sensor.name(), channel.key, sigma));
    }
    if (sizes.total > kMemorySamples) sizes.Scale(0.5);
  }

  if (record.looks >= kLooksToLearnDetection && sensor.scan.scans) {
    const double probability = record.hits / record.looks;
    const std::optional<double>& stated = sensor.given().detection_probability;
    const double off = std::abs(probability - *sensor.config().detection_probability);
    if (!stated && off > 0.05) learned.detection_probability = std::max(probability, 0.05);
    if (stated && off > 0.2 && record.looks >= kSamplesToDoubt &&
        !std::exchange(record.doubted[3], true)) {
      scene.Notify(Notice::Kind::kSettingDoubted,
                   fmt::format("{} has detection_probability = {}, but sees its targets in {:.0f}% "
                               "of its looks; leave the key out to have it learned",
                               sensor.name(), *stated, 100 * probability));
    }
  }
  if (record.looks > kMemorySamples) {
    record.hits /= 2;
    record.looks /= 2;
  }
  sensor.Learn(learned, scene.settings);
}

}  // namespace radartrack
