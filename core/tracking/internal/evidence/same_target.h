#pragma once

#include "radartrack/core/tracking/internal/calibration/parallel_tracks.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// Each of these gives the log odds that two tracks follow one target.

// `young` has appeared since `old` lost its plots. `position_odds` are the odds of that, against a
// new target, from the latest plot alone.
double ContinuationLogOdds(const Track& young, const Track& old, double position_odds,
                           const TrackModel& model);
// The same, where `young` has appeared at once, but beyond the gate of `old`.
double SwerveLogOdds(const Track& young, const Track& old, double position_odds,
                     const Settings& settings);
// The same where `old` is at rest, and its target's first plots on getting up have missed its gate.
double RisingLogOdds(const Track& young, const Track& old, const TargetClass& usual);

// The two have one address, and `plot` has just updated `young`.
double NamesakeLogOdds(const Track& young, const Track& old, const Measurement& plot,
                       const Settings& settings);

// Whether `loser`, which got no plot, could as well have had the one that `winner` took.
bool Interchangeable(const Track& loser, const Track& winner, const Settings& settings);
// The two keep taking turns at plots for which they are interchangeable.
// `turns` is how many they have lately taken.
double TakingTurnsLogOdds(const Track& a, const Track& b, double turns);

// Each is one sensor's, and some bias that is `allowed` would bring them together. That grows less
// likely with each of the first's `hits` after which calibration finds no such bias.
double DoubleLogOdds(const ParallelPair& pair, const BiasEstimator& allowed, std::uint32_t hits);

}  // namespace radartrack
