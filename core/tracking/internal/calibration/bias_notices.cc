#include <fmt/core.h>
#include <algorithm>
#include <cmath>
#include "radartrack/core/tracking/internal/calibration/calibrator.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// A bias is reported once its deviation is this share of the prior's. Until then it is a guess.
constexpr double kShownBelow = 0.3;
// The first estimates rest on young tracks, and are worse than they seem.
constexpr std::uint32_t kComparisonsToAnnounce = 40;
constexpr double kNotableTimeS = 0.2;

}  // namespace

std::optional<BiasEstimate> Calibrator::Estimate(std::uint32_t sensor, int kind,
                                                 const Network& network) const {
  if (sensor >= records_.size()) return {};
  const SensorBias& bias = network.sensors[sensor].bias;
  const Biases applied{bias.range_m, bias.azimuth_deg, bias.time_s};
  const BiasEstimate estimate{applied[kind] + estimator_.mean(sensor, kind),
                              std::sqrt(std::max(0.0, estimator_.variance(sensor, kind)))};
  const double prior = records_[sensor].prior_sigmas[kind];
  const bool shown = estimate.sigma < kShownBelow * std::max(prior, std::abs(estimate.value));
  return prior > 0 && shown && records_[sensor].comparisons > 0 ? std::optional(estimate)
                                                                : std::nullopt;
}

void Calibrator::Describe(std::uint32_t sensor, const Network& network,
                          SensorStatus& status) const {
  status.range_bias_m = Estimate(sensor, kRangeBias, network);
  status.azimuth_bias_deg = Estimate(sensor, kAzimuthBias, network);
  status.time_bias_s = Estimate(sensor, kTimeBias, network);
}

void Calibrator::Announce(const Network& network, const SceneContext& scene) {
  const Sensor& reference = *std::ranges::min_element(network.sensors, {}, &Sensor::rank);
  for (std::uint32_t i = 0; i < records_.size(); ++i) {
    if (records_[i].comparisons < kComparisonsToAnnounce) continue;
    const Sensor& sensor = network.sensors[i];
    const Biases notable{*sensor.config().sigma_range_m, *sensor.config().sigma_azimuth_deg,
                         kNotableTimeS};
    const auto news = [&](int kind) -> std::optional<BiasEstimate> {
      const auto estimate = Estimate(i, kind, network);
      double& announced = records_[i].announced[kind];
      if (!estimate || std::abs(estimate->value - announced) <
                           std::max(kPlainSigmas * estimate->sigma, notable[kind]) +
                               std::min(std::abs(announced) / 2, 3 * notable[kind])) {
        return {};
      }
      announced = estimate->value;
      return estimate;
    };
    if (const auto range = news(kRangeBias)) {
      scene.Notify(Notice::Kind::kSensorMisaligned,
                   fmt::format("{} is misaligned by {:+.3g} m in range (give or take {:.2g}), "
                               "which is now corrected; range_bias_m sets it",
                               sensor.name(), range->value, range->sigma));
    }
    if (const auto azimuth = news(kAzimuthBias)) {
      scene.Notify(Notice::Kind::kSensorMisaligned,
                   fmt::format("{} is misaligned by {:+.2f} degrees in azimuth (give or take "
                               "{:.2f}), which is now corrected; azimuth_bias_deg sets it",
                               sensor.name(), azimuth->value, azimuth->sigma));
    }
    if (const auto time = news(kTimeBias)) {
      scene.Notify(
          Notice::Kind::kSensorClock,
          fmt::format("the targets show that the clock of {} is {:.1f} s {} that of {} (give or "
                      "take {:.2f}), so its plots are re-timed; time_bias_s sets it",
                      sensor.name(), std::abs(time->value),
                      time->value >= 0 ? "ahead of" : "behind", reference.name(), time->sigma));
    }
  }
}

// With few targets it can be plain that two sensors disagree, and not which is at fault.
void Calibrator::AnnounceDisagreement(const Disagreement& disagreement, const Network& network,
                                      const SceneContext& scene) {
  scene.Notify(Notice::Kind::kSensorMisaligned,
               fmt::format("{} and {} place one target {:.0f} m apart, so one is misaligned or has "
                           "a wrong clock; their plots are brought together",
                           network.sensors[disagreement.first.sensor].name(),
                           network.sensors[disagreement.second.sensor].name(),
                           Length(disagreement.offset_m)));
}

}  // namespace radartrack
