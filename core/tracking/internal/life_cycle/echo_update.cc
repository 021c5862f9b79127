#include "radartrack/core/tracking/internal/life_cycle/echo_update.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/life_cycle/track_logic.h"

namespace radartrack {
namespace {

// A step of a few deviations may be a hop between fixed echoes, so it counts as one deviation. A
// plain step, of this many, counts as two. Tuned.
constexpr double kPlainStepSigmas = 12;

}  // namespace

void FollowEcho(Track& track, const Measurement& plot, double manoeuvre_probability,
                const Sensor& sensor, const Settings& settings) {
  Echo& echo = track.EnsureEcho();
  if (sensor.scan.scans ? settings.learns_wander : StatesItsNoise(plot, settings))
    echo.AddPosition(plot, sensor.period_s());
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
    echo.moved_sigmas += std::min({sigmas, 1 + sigmas / kPlainStepSigmas, 2.0});
  }
}

}  // namespace radartrack
