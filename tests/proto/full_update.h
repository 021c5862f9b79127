#pragma once

#include <numeric>

#include "radartrack/core/tracking/track_update.h"

namespace radartrack::test {

// An update in which no field has its default.
inline TrackUpdate FullUpdate() {
  TrackUpdate update{1,
                     2,
                     TrackStatus::kDeleted,
                     true,
                     "frame",
                     {3, 4, 5},
                     {6, 7, 8},
                     {9, 10, 11},
                     true,
                     {},
                     GeodeticState{12, 13, 14, 15},
                     0,
                     "sensor",
                     {16, 17},
                     0,
                     18,
                     "CALL",
                     {19,
                      {20, 21, 22, {23, 24, 25}},
                      {26, 27, 28, {29, 30, 31}},
                      32,
                      33,
                      34,
                      35,
                      36,
                      37,
                      38,
                      ResetReason::kManoeuvre},
                     DeletionReason::kTrackLimit,
                     39,
                     70,
                     71,
                     72,
                     73,
                     74,
                     {true, true, true, true},
                     PlotSource::kSystemTrack,
                     0,
                     Motion::kAir,
                     0.75,
                     "NAME",
                     75,
                     76,
                     77,
                     78,
                     79,
                     {{"verdict", "boat"}}};
  std::iota(update.covariance.upper_triangle.begin(), update.covariance.upper_triangle.end(), 40);
  return update;
}

}  // namespace radartrack::test
