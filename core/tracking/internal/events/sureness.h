#pragma once

#include "radartrack/core/tracking/internal/events/shapes.h"
#include "radartrack/core/tracking/track_update.h"

// How sure a track's own covariance makes each thing that an event rests on.
namespace radartrack {

// No shape that is further from a track than this many of its deviations is in any doubt.
inline constexpr double kSureSigmas = 4.5;

Covariance2 PlaceCovariance(const TrackUpdate& update);
Covariance2 VelocityCovariance(const TrackUpdate& update);
// That of the place, widened by the breadth of the target.
Covariance2 DoubtOfPlace(const TrackUpdate& update);

// Whether the track is surely on the side of the shape's border that it seems to be on.
bool IsClearOf(const Shape& shape, const TrackUpdate& update);

// By how many deviations the track is within the tightest of `bounds`. It is negative outside them.
double SigmasWithin(const TargetBounds& bounds, const TrackUpdate& update);
inline constexpr double kSigmasToBeWithin = 2;
inline constexpr double kSigmasToBeOutside = 3;

}  // namespace radartrack
