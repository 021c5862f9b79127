#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "radartrack/core/tracking/internal/sensors/scan_survey.h"

namespace radartrack::survey {

// An interval that recurs in a sensor's plots.
struct RecurringInterval {
  double period_s = 0;
  std::size_t count = 0;  // How often it was seen.
  bool even = false;      // Whether it was the same each time, to a few percent.
};

// In both, `plots` are sorted by time, and `whole_seconds` says that their times may have been cut.

// If each frame comes in bursts, as over a CAN bus: a pause longer than any within a frame.
std::optional<double> FindFrameGap(std::span<const ScanSample> plots);

// The interval between frames, if plots share times and each such frame covers the same ground.
std::optional<RecurringInterval> FindFrames(std::span<const ScanSample> plots, bool whole_seconds,
                                            double frame_gap_s = 0);

// The interval after which a target is seen again, if most targets agree on one.
std::optional<RecurringInterval> FindRevisits(std::span<const ScanSample> plots,
                                              bool whole_seconds);

// The same for the targets that wait longest, as under a sector sweep or a phased array. Its period
// is zero if too few are seen again.
RecurringInterval LongestUsualRevisit(std::span<const ScanSample> plots);

}  // namespace radartrack::survey
