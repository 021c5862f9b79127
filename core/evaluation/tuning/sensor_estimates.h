#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "radartrack/core/evaluation/tuning/tracked_log.h"

namespace radartrack::tuning {

// With fewer, an estimate's own error would be above about a tenth.
inline constexpr std::size_t kLeastSamples = 100;

struct SensorEstimate {
  std::string_view key;  // As in scene.toml.
  std::optional<double> SensorConfig::*field = nullptr;
  double value = 0;
  std::size_t samples = 0;
  double wild_share = 0;  // Of a noise: how many of its samples lie beyond four sigmas.
};

// The noise of each thing that the sensor's plots measure often enough.
//
// A track raises its manoeuvre noise until its innovations look right, so they hide a wrong sensor
// noise. This uses innovations that no setting affects: each raw measurement in a chain against the
// polynomial through its neighbours.
std::vector<SensorEstimate> EstimateNoises(const TrackedSensor& sensor);

// How many looks it took to find a target again, after each of its plots.
std::vector<double> LooksBetweenPlots(const TrackedSensor& sensor);

// More misses in a row than this count as a dropout, and not against the detection probability.
inline constexpr int kLongestRunOfMisses = 5;

std::optional<SensorEstimate> EstimateDetectionProbability(const TrackedSensor& sensor);

}  // namespace radartrack::tuning
