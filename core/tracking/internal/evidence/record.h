#pragma once

#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/tracks/candidacy.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// What a track's own record says: how steadily it has been seen, and how it has moved.

// How much independent evidence one of the sensor's looks brings, from 0 to 1. A ghost lasts while
// the angles suit, so looks in quick succession repeat each other.
double WorthOfALook(const Sensor& sensor);

// Counts a look in a track's steadiness. Ghosts come and go, and a target is there on most looks.
// The sum never falls below zero, so that a target outlives a poor start.
void CountLook(Candidacy& candidacy, bool hit, const Sensor& sensor);

// The likelihood ratio of a range rate that the filter may not use yet, which it notes. Whatever
// their sign, a target's change smoothly but for a rare fold, and those of clutter do not.
double SmoothnessRatio(Candidacy& candidacy, const Measurement& plot, const Sensor& sensor);
// Count the evidence on whether a room gives echoes: a look at a person, and a ghost that has gone.
void CountEchoFreeLook(const Track& person, Sensor& sensor);
void CountEcho(Sensor& sensor);

// That a young track is a chain of clutter, because few targets of its scene are as fast.
double ChainLogOdds(const Track& track, double steadiness, const TargetClass& usual);

// That a young track among scenery is a chance bunch of stray points.
double BunchLogOdds(const Track& track, const Sensor& sensor);

// That a track is scenery which is not on the map, by its range rates and its staying in place.
double SceneryLogOdds(const Track& track, const Sensor& sensor, const Settings& settings);

// That a track is slower than `min_speed_mps`.
double TooSlowLogOdds(const Track& track, const Settings& settings);

}  // namespace radartrack
