#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "radartrack/core/formats/input_reader.h"

namespace radartrack {

// A moment in a log, as a user names it.
struct TimeBound {
  enum class Kind : std::uint8_t {
    kLogTime,     // "28800", or "2024-02-01T08:00:00Z": on the log's own clock.
    kTimeOfDay,   // "08:00:00" or "08:00": from 3 hours before the log's start to 21 after.
    kAfterStart,  // "+90": seconds after the log's first input.
  };

  Kind kind = Kind::kLogTime;
  double seconds = 0;
};

// Throws FormatError.
TimeBound ParseTimeBound(std::string_view text);

// Both ends are inclusive.
struct TimeWindow {
  std::optional<TimeBound> from;
  std::optional<TimeBound> to;

  bool bounded() const { return from || to; }
};

// The inputs of `reader` that lie in `window`, after each moving sensor's last pose before it.
// Plots keep their numbers. `report` counts the others, and must outlive the result.
std::unique_ptr<InputReader> SelectTimes(std::unique_ptr<InputReader> reader,
                                         const TimeWindow& window, ReadReport& report);

}  // namespace radartrack
