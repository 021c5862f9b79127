#include "radartrack/core/evaluation/tuning/noise_margin.h"

#include <algorithm>
#include <array>

#include "radartrack/core/evaluation/tuning/sensor_estimates.h"

namespace radartrack::tuning {
namespace {

constexpr std::array kPositionNoises = {&SensorConfig::sigma_range_m,
                                        &SensorConfig::sigma_azimuth_deg,
                                        &SensorConfig::sigma_position_m};
// Normal noise has one value in 16,000 beyond four sigmas.
constexpr double kLeastWildShare = 0.005;
// Among many false plots, the wild ones are likely to be false too, and wider gates take more.
constexpr double kLeastTrackedShare = 0.85;
constexpr int kMostMarginDoublings = 4;
// Wider gates also join what should stay apart, so each doubling must save this share of the
// tracks.
constexpr double kDoublingCost = 0.01;
constexpr std::uint64_t kLeastTracksSaved = 5;

bool HasWildPositions(const TrackedSensor& sensor) {
  return std::ranges::any_of(EstimateNoises(sensor), [](const SensorEstimate& estimate) {
    return estimate.wild_share > kLeastWildShare &&
           std::ranges::count(kPositionNoises, estimate.field) > 0;
  });
}

}  // namespace

bool NoiseMargin::Covers(const std::string& sensor) const {
  return factor > 1 && std::ranges::count(sensors, sensor) > 0;
}

SceneConfig NoiseMargin::ApplyTo(SceneConfig config) const {
  for (SensorConfig& sensor : config.sensors) {
    for (const auto field : kPositionNoises) {
      if (Covers(sensor.id) && sensor.*field) *(sensor.*field) *= factor;
    }
  }
  return config;
}

NoiseMargin SearchNoiseMargin(std::span<const Input> inputs, const SceneConfig& config,
                              const TrackedLog& reference) {
  const std::uint64_t tracks = reference.counters.tracks_total;
  NoiseMargin best{.tracks_without = tracks, .tracks_with = tracks};
  if (static_cast<double>(reference.tracked_plots) <
      kLeastTrackedShare * static_cast<double>(reference.counters.plots_accepted)) {
    return best;
  }
  for (const TrackedSensor& sensor : reference.sensors) {
    if (HasWildPositions(sensor)) best.sensors.push_back(sensor.config.id);
  }
  if (best.sensors.empty()) return best;

  auto best_cost = static_cast<double>(tracks);
  NoiseMargin trial = best;
  for (int doublings = 1; doublings <= kMostMarginDoublings; ++doublings) {
    trial.factor *= 2;
    const SceneConfig wider = trial.ApplyTo(config);
    if (Validate(wider)) break;
    const TrackedLog log = TrackLog(inputs, wider);
    trial.tracks_with = log.counters.tracks_total;
    const double cost = static_cast<double>(trial.tracks_with) * (1 + kDoublingCost * doublings);
    if (cost < best_cost && trial.tracks_with + kLeastTracksSaved <= tracks &&
        log.tracked_plots >= reference.tracked_plots) {
      best = trial;
      best_cost = cost;
    }
  }
  return best;
}

}  // namespace radartrack::tuning
