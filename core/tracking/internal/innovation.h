#pragma once

#include "radartrack/core/geometry/plane.h"

namespace radartrack {

// A plot set against a track's prediction.
//
// The plot's density is a mixture. Mostly it is as the filter expects. Now and then the target
// manoeuvres suddenly or the plot is an outlier, and a wider part allows for that.
struct Innovation {
  Vector2 residual_m;
  float along_variance_m2 = 0;  // Expected of the residual.
  float across_variance_m2 = 0;
  float distance_squared = 0;       // Mahalanobis, under the expected covariance.
  float gate_distance_squared = 0;  // The same under the wider one.
  float gate_widening = 1;          // The ratio of the two ellipses' areas.
  float density_per_m2 = 0;
  float surprise = 0;   // The probability that the plot belongs to the wider part.
  float stillness = 0;  // At a track's second plot, the probability that its target is at rest.
};

// The most by which the wider part multiplies a plot's variance.
inline constexpr double kWidestNoise = 3.5;

}  // namespace radartrack
