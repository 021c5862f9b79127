#pragma once

#include <span>

#include "radartrack/core/evaluation/tuning/tracked_log.h"

namespace radartrack::tuning {

// The manoeuvre noise, to within a factor of two, that leaves the smallest innovations: the
// sensors' noise adds the same to them whatever the filter does, so the rest is the tracks' own
// error. `reference` is `inputs` tracked under `config`.
double SearchManoeuvreNoise(std::span<const Input> inputs, SceneConfig config,
                            const TrackedLog& reference);

}  // namespace radartrack::tuning
