#pragma once

#include <cstdint>
#include <vector>

#include "radartrack/core/tracking/internal/sensors/measurement.h"

namespace radartrack {

// Finds the plots of a sensor that has frozen, and sends one frame over and over, time and all.
// While its time stands they could only pile up. A plot that differs at all is no repeat.
struct RepeatedFrame {
  // Counts the plot, and says whether an exact copy of it is waiting already.
  bool IsRepeat(const Measurement& plot) {
    if (plot.time_s != time_s) {
      time_s = plot.time_s;
      first_m = plot.position_m;
      returns = repeats = 0;
      seen.clear();
      return false;
    }
    if (returns < kReturnsToSuspect) [[likely]] {
      returns += plot.position_m == first_m ? 1 : 0;
      return false;
    }
    return WasSeen(plot);
  }
  // True once in each freeze, when it has gone on for too long to be a doubled feed.
  bool IsNews() const { return repeats == kRepeatsToAnnounce * seen.size(); }

  static constexpr std::uint32_t kReturnsToSuspect = 8;
  static constexpr std::uint64_t kRepeatsToAnnounce = 30;

  double time_s = 0;
  Vector2 first_m;            // The first plot at that time.
  std::uint32_t returns = 0;  // Of plots to that very place.
  std::uint64_t repeats = 0;
  std::vector<std::uint64_t>
      seen;  // The fingerprints of the plots since it was suspected, in order.

 private:
  [[gnu::noinline]] bool WasSeen(const Measurement& plot);
};

}  // namespace radartrack
