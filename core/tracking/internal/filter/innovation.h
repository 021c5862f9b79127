#pragma once

#include <numbers>

#include "radartrack/core/tracking/internal/filter/horizontal_filter.h"
#include "radartrack/core/tracking/internal/sensors/measurement.h"

namespace radartrack {

// A plot as one track's horizontal filter sees it. The last three are 1 for yes and 0 for no.
template <typename Real>
struct Observation {
  Covariance2Of<Real> Noise() const {
    return Covariance2Of<Real>::FromAxes(line_of_sight, along_variance_m2, across_variance_m2);
  }

  Real time_s{};
  Vector2Of<Real> position_m;  // Corrected for the same height as the track is.
  Vector2Of<Real> line_of_sight;
  Real along_variance_m2{};
  Real across_variance_m2{};
  Real outlier_variance{};  // An outlier has this much more of that noise.
  Real is_second{};         // The track has had one plot so far.
  Real same_sensor{};       // As the track's latest plot.
  Real has_range_rate{};
};

// What the gate needs to know of a plot and a track.
template <typename Real>
struct GateStatistics {
  Real gate_distance_squared{};  // Mahalanobis, under the wider part of the plot's density.
  Real density_per_m2{};
};

// A plot set against a track's prediction.
//
// The plot's density is a mixture. Mostly it is as the filter expects. Now and then the target
// manoeuvres suddenly or the plot is an outlier, and a wider part allows for that.
template <typename Real>
struct Innovation {
  GateStatistics<Real> statistics;
  Vector2Of<Real> residual_m;
  Covariance2Of<Real> expected_m2;
  Real distance_squared{};       // Mahalanobis, under the expected covariance.
  Real gate_widening{};          // The ratio of the two ellipses' areas.
  Real manoeuvre_probability{};  // The probability that the plot belongs to the wider part.
  Real rest_probability{};  // At a track's second plot, the probability that its target is at rest.
};

// These are tuned. An outlier has this share of its range noise in every direction too.
inline constexpr double kOutlierRangeVariance = 0.5;
// The most by which the wider part multiplies the variance of a plot with the usual outliers.
inline constexpr double kWidestNoise = 1 + kOutlierVariance + kOutlierRangeVariance;
inline constexpr double kOutlierProbability = 0.01;
inline constexpr double kMaxManoeuvreProbability = 0.3;

// An ellipse of Student's t distribution, which needs no exponential.
template <typename Real>
struct Ellipse {
  Ellipse(const Covariance2Of<Real>& covariance, Vector2Of<Real> residual_m)
      : per_area(1 / Sqrt(covariance.Determinant())),
        distance_squared(covariance.Along(Clockwise(residual_m)) * Square(per_area)) {}

  // Densities, times 2 pi: nearly normal with 14 degrees of freedom, and heavy-tailed with 6.
  Real Narrow() const {
    return per_area / Square(Square(Square(1 + distance_squared * (1.0 / 14))));
  }
  Real Wide() const { return per_area / Square(Square(1 + distance_squared * (1.0 / 6))); }

  Real per_area;
  Real distance_squared;
};

// `step` leads from the filter's time to the plot's.
template <typename Real>
Innovation<Real> Compare(const HorizontalFilterOf<Real>& filter, const Observation<Real>& plot,
                         const MotionStep<Real>& step, const TrackModel& model) {
  const Real push_s4 = Square(step.noise[0]);
  const Real noise_variance = filter.manoeuvre.noise_variance();
  const Covariance2Of<Real> noise = plot.Noise();
  const Vector2Of<Real> residual_m = plot.position_m - filter.PositionAfter(step);
  const Covariance2Of<Real> expected_m2 =
      Widened(filter.PositionCovarianceAfter(step), noise_variance * step.noise_scale * push_s4) +
      noise;
  const Real sudden_m2 = (Square(filter.manoeuvre.sudden_mps2(model)) + noise_variance) * push_s4 +
                         kOutlierRangeVariance * plot.along_variance_m2;
  const Ellipse<Real> narrow(expected_m2, residual_m);
  const Ellipse<Real> wide(Widened(expected_m2 + plot.outlier_variance * noise, sudden_m2),
                           residual_m);

  const Real prior = Min(kMaxManoeuvreProbability,
                         kOutlierProbability + step.interval_s / model.sudden_interval_s);
  const Real manoeuvring = prior * wide.Wide();
  Real density = (1 - prior) * narrow.Narrow() + manoeuvring;
  Real resting{};
  if (const auto second = plot.is_second == 1; Any(second)) {
    // Many targets appear at rest, where a search out to the top speed would never find them.
    const Real creep_m = kRestSpeed * model.max_speed_mps * step.interval_s;
    const Ellipse<Real> at_rest(Widened(filter.pp + noise, Square(creep_m)), residual_m);
    resting = second ? model.resting_share * at_rest.Narrow() : 0;
    density = second ? resting + (1 - model.resting_share) * density : density;
  }
  return {.statistics = {wide.distance_squared, density * (std::numbers::inv_pi / 2)},
          .residual_m = residual_m,
          .expected_m2 = expected_m2,
          .distance_squared = narrow.distance_squared,
          .gate_widening = narrow.per_area / wide.per_area,
          .manoeuvre_probability = plot.is_second == 1 ? 0 : manoeuvring / density,
          .rest_probability = resting / density};
}

template <typename Real>
GateStatistics<Real> GateStatisticsOf(const HorizontalFilterOf<Real>& filter,
                                      const Observation<Real>& plot, const TrackModel& model) {
  return Compare(filter, plot, MotionStep(plot.time_s - filter.time_s, model), model).statistics;
}

}  // namespace radartrack
