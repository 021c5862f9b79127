#include "radartrack/core/tracking/internal/life_cycle/echo_update.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/life_cycle/track_logic.h"

namespace radartrack {

void FollowEcho(Track& track, const Measurement& plot, double manoeuvre_probability,
                const Sensor& sensor, const Settings& settings) {
  Echo& echo = track.EnsureEcho();
  if (sensor.scan.scans && sensor.learns_wander()) echo.AddPosition(plot, sensor.period_s());
  // A jump from one fixed echo to the next is no speed.
  const bool moving = manoeuvre_probability < 0.5 && FastEnough(track, settings);
  if (!moving) {
    echo.moved_sigmas = 0;
  } else if (plot.has_range_rate() &&
             std::abs(plot.range_rate_mps) >
                 settings.options.min_speed_mps + 3 * std::sqrt(plot.range_rate_variance)) {
    echo.moved_sigmas = kNever;
  } else {
    const Vector2 step_m = sensor.period_s() * track.horizontal.velocity;
    const double sigmas =
        std::sqrt(track.ObservationOf(plot, settings).Noise().MahalanobisSquared(step_m));
    // A long step may be a hop between fixed echoes, so none counts for more than one deviation.
    echo.moved_sigmas += std::min(sigmas, 1.0);
  }
}

}  // namespace radartrack
