#pragma once

#include <span>
#include <vector>

#include "radartrack/core/evaluation/tuner.h"
#include "radartrack/core/evaluation/tuning/noise_margin.h"
#include "radartrack/core/evaluation/tuning/tracked_log.h"

namespace radartrack::tuning {

// What `inputs` show, tracked under the starting configuration and under the tuned one.
std::vector<Finding> Diagnose(std::span<const Input> inputs, const TrackedLog& before,
                              const TrackedLog& after, std::span<const TunedValue> values,
                              const NoiseMargin& margin);

}  // namespace radartrack::tuning
