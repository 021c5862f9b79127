#pragma once

#include "radartrack/core/tracking/internal/sensors/reflectors.h"
#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

namespace radartrack {

// A track as one radar sees it at one time.
struct Sighting {
  Sighting(const Track& seen, const Sensor& sensor, double time_s);

  const Track& track;
  const Sensor& radar;
  Vector2 offset_m;  // From the radar.
  double range_m = 0;
  Vector2 line_of_sight;
  Covariance2 doubt_m2;
};

// The parts of a split plot have one range, and lie within a beam's width.
inline constexpr double kSplitWithinDeg = 2.5;

// Each of these gives the log odds that `ghost` is an artefact of `parent`. What their geometry can
// show is bounded, since targets in company keep their places too. The ghost's `steadiness` is not
// bounded, so it overturns any such doubt in the end.

// A turning radar that loses a few replies in mid-beam reports two plots side by side.
double SplitLogOdds(const Sighting& ghost, const Sighting& parent, double steadiness,
                    const Settings& settings);

// A building shows a target again, as its mirror image.
double MirrorLogOdds(const Sighting& ghost, const Sighting& parent, double steadiness,
                     const Reflectors& reflectors, const Settings& settings);

// Indoors, paths of several bounces show a person again anywhere farther away, with fewer plots.
double MultipathLogOdds(const Sighting& ghost, const Sighting& parent, double steadiness);

// The point nearest the radar of the wall that would mirror the one track in the other.
Vector2 WallBetween(const Sighting& ghost, const Sighting& parent);

// What one independent look at the two says for a wall's mirror image. A wall mirrors a person for
// as long as they are in the room, so this is summed over the looks.
double MirrorEvidence(const Sighting& ghost, const Sighting& parent, const Settings& settings);

// The log odds that two plots are the halves of the one of one target, and not its own and a
// companion's. `track` is that target's, or null. `run` is how many of its plots in a row came so.
double HalvesLogOdds(const Measurement& first, const Measurement& second, const Track* track,
                     std::uint32_t run, const Settings& settings);

// How far from its image's place in a known reflector a target may be.
double MirrorToleranceM(const Sighting& ghost);

}  // namespace radartrack
