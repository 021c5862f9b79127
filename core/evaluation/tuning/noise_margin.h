#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "radartrack/core/evaluation/tuning/tracked_log.h"

namespace radartrack::tuning {

// Real plots are often precise from one scan to the next, and then jump. A tracker that is told
// only their usual scatter breaks its tracks at the jumps. This is the allowance for them.
struct NoiseMargin {
  std::vector<std::string> sensors;  // Those whose positions have more wild errors than chance.
  double factor = 1;                 // On those sensors' position noises.
  std::uint64_t tracks_without = 0;
  std::uint64_t tracks_with = 0;

  bool Covers(const std::string& sensor) const;
  SceneConfig ApplyTo(SceneConfig config) const;
};

// The power of two that joins the same plots into the fewest tracks, or 1 unless they are clearly
// fewer. `reference` is `inputs` tracked under `config`, which holds the measured noises.
NoiseMargin SearchNoiseMargin(std::span<const Input> inputs, const SceneConfig& config,
                              const TrackedLog& reference);

}  // namespace radartrack::tuning
