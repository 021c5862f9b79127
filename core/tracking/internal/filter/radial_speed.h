#pragma once

#include "radartrack/core/tracking/internal/filter/horizontal_filter.h"

namespace radartrack {

// A range rate, reduced to the horizontal plane.
struct RadialSpeed {
  Vector2 line_of_sight;
  double speed_mps = 0;
  double variance = 0;
};

// The residual of a range rate at `time_s`, and its variance with room for a sudden manoeuvre.
RadialSpeed Residual(const HorizontalFilter& filter, const RadialSpeed& radial, double time_s,
                     const TrackModel& model);

// Corrects a filter that stands at the range rate's time. One that lags far behind it, as when a
// car brakes, is widened first.
void Correct(HorizontalFilter& filter, const RadialSpeed& radial, const TrackModel& model);

}  // namespace radartrack
