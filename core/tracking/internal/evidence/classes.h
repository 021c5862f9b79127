#pragma once

#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/tracks/candidacy.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// Adds to the record what the track's plots since it was last weighed say of how it manoeuvres.
// The latest of them came `interval_s` after the one before, and the others were no surprise.
void CountManoeuvres(Candidacy& record, const Track& track, const Sensor& sensor,
                     double interval_s);

// The log-likelihood under each class of the track's speed, manoeuvres, size, height and codes.
ClassWeights ClassLogLikelihoods(const Track& track, const Candidacy& record, const Sensor& sensor);

}  // namespace radartrack
