#pragma once

#include <cstdint>

#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// Noise puts a report no further off than this, unless the user has stated a greater noise.
inline constexpr double kMostScatterM = 2000;

// A report set against one track that has its address.
struct ReportCheck {
  enum class Verdict : std::uint8_t {
    kWild,      // The track's target could not have got there.
    kSurprise,  // It is outside the gate, but the target could have got there.
    kInGate,
    kRepeat,  // It gives a position again that the target has left since.
  };

  Verdict verdict = Verdict::kWild;
  double density_per_m2 = 0;  // Of the report from this track's target. Zero if it is wild.
  // The report with its noise along and across the target's course. An error in its time is an
  // error along the course, and is usually far larger than that of its position.
  Measurement report;
  bool outruns =
      false;  // It is a second report, and says that the target is far too fast for its kind.
};

ReportCheck CheckReport(const Track& track, const Measurement& report, const Sensor& sensor,
                        const Settings& settings);

// The filter that a report is to correct: the track's own, with its covariance widened if the
// report is a surprise.
HorizontalFilter FilterFor(const Track& track, const ReportCheck& check, const Settings& settings);

// A hash of a report's position, for ReportHistory.
std::uint32_t PositionHash(const Measurement& report);

}  // namespace radartrack
