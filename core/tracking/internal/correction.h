#pragma once

#include "radartrack/core/tracking/internal/axis_gains.h"
#include "radartrack/core/tracking/internal/innovation.h"

namespace radartrack {

// What an update did on one axis, for AxisHealth.
template <typename Real>
struct AxisRecord {
  Real innovation_m{};
  Real innovation_sigma_m{};
  Real tracking_index{};
  Real alpha{};
  Real beta{};
  Real gamma{};

  void serialize(auto& archive) {
    archive(innovation_m, innovation_sigma_m, tracking_index, alpha, beta, gamma);
  }
};

// A filter after a plot, and what it did with that plot.
template <typename Real>
struct Correction {
  HorizontalFilterOf<Real> filter;
  Closeness<Real> closeness;
  AxisRecord<Real> along;
  AxisRecord<Real> across;
  Real distance_squared{};
  Real gate_widening{};
  Real manoeuvre_noise_mps2{};  // Of its indices.
  Real surprise{};
};

// How much of a sudden acceleration's variance widens the update that finds it.
inline constexpr double kSurpriseWidening = 0.5;

// Settles the manoeuvre noise in the light of a plot, and predicts to the plot's time.
template <typename Real>
void Anticipate(HorizontalFilterOf<Real>& filter, const Sighting<Real>& plot,
                const MotionStep<Real>& step, const Innovation<Real>& innovation,
                const Settings& settings) {
  const Real speed_variance =
      Square(kMovingSpeed) + innovation.stillness * (Square(2 * kRestSpeed) - Square(kMovingSpeed));
  const auto learns_speed = plot.is_second == 1 && plot.has_range_rate == 0;
  filter.vv = (learns_speed ? speed_variance / Square(kSpeedPrior) : 1) * filter.vv;

  ManoeuvreLevel<Real>& manoeuvre = filter.manoeuvre;
  Real widening{};
  if (settings.adapts) {
    const auto in_sigmas = [&](Vector2Of<Real> axis) {
      return (Dot(axis, innovation.residual_m) / Sqrt(innovation.expected_m2.Along(axis))) * axis;
    };
    manoeuvre.Adapt(in_sigmas(plot.line_of_sight) + in_sigmas(Clockwise(plot.line_of_sight)),
                    innovation.surprise, settings);
    widening = kSurpriseWidening * Square(innovation.surprise * manoeuvre.surprise_mps2(settings));
  } else if (const auto& index = settings.options.tracking_index) {
    const Real sigma_m = Sqrt(Min(plot.along_variance_m2, plot.across_variance_m2));
    manoeuvre.SetNoise(step.interval_s > kShortestIntervalS
                           ? *index * sigma_m / Square(step.interval_s)
                           : Sqrt(manoeuvre.noise_variance()));
  }
  filter.Predict(step, manoeuvre.noise_variance() * step.noise_scale + widening);
  filter.time_s = plot.time_s;
}

// Corrects a filter by a plot.
//
// The state is Cartesian, but the gains are taken along and across the line of sight, where a
// radar's noises are independent and differ severalfold. The covariance is carried under the gains
// that were really applied.
template <typename Real>
Correction<Real> Corrected(const HorizontalFilterOf<Real>& before, const Sighting<Real>& plot,
                           const Settings& settings) {
  using Vector = Vector2Of<Real>;
  using Matrix = Matrix2Of<Real>;
  const FilterKind kind = settings.options.filter;
  const MotionStep step(plot.time_s - before.time_s, settings);
  const Innovation<Real> innovation = Compare(before, plot, step, settings);
  HorizontalFilterOf<Real> filter = before;
  Anticipate(filter, plot, step, innovation, settings);
  const Real noise_mps2 = step.IndexNoise(filter.manoeuvre.noise_variance());

  const Covariance2Of<Real> spread = filter.pp + plot.Noise();
  const auto cross = filter.CovarianceWithPosition();
  // An index stands for a run of like plots. Where another sensor's plots or range rates come
  // between them, it overstates what this one is worth, and an adaptive track does without it.
  const auto weights_on = [&](Vector axis, Real noise_m2, auto in_a_run, AxisRecord<Real>& record) {
    const Real t = step.interval_s;
    const Real index = IndexOf(noise_mps2, Sqrt(noise_m2), t, settings);
    const Real variance_m2 = spread.Along(axis);
    const Matrix onto = Matrix::Outer(axis, axis);
    const auto called_for = [&](int i) { return Dot(axis, cross[i] * axis) * (1 / variance_m2); };
    const auto [alpha, beta_per_s, gamma_per_s2] =
        ChooseWeights(kind, settings.adapts ? (in_a_run ? index : 0) : index, t,
                      {called_for(0), called_for(1), called_for(2)});
    record = {Dot(axis, innovation.residual_m), Sqrt(variance_m2), index, alpha, beta_per_s * t,
              2 * gamma_per_s2 * Square(t)};
    return std::array{alpha * onto, beta_per_s * onto, gamma_per_s2 * onto};
  };
  AxisRecord<Real> along_record;
  AxisRecord<Real> across_record;
  const auto along = weights_on(plot.line_of_sight, plot.along_variance_m2,
                                plot.same_sensor == 1 && plot.has_range_rate == 0, along_record);
  const auto across = weights_on(Clockwise(plot.line_of_sight), plot.across_variance_m2,
                                 plot.same_sensor == 1, across_record);

  std::array weights{along[0] + across[0], along[1] + across[1], along[2] + across[2]};
  if (kind == FilterKind::kKalman) {
    const Matrix inverse = AsMatrix(spread.Inverse());
    weights = {cross[0] * inverse, cross[1] * inverse, cross[2] * inverse};
  }
  filter.Correct(weights, cross, innovation.residual_m, spread);

  if (settings.adapts && kind != FilterKind::kAlpha) {
    filter.manoeuvre.SetSpeed(Sqrt(Dot(filter.velocity, filter.velocity) + filter.vv.Trace()),
                              settings);
  }
  return {.filter = filter,
          .closeness = innovation.closeness,
          .along = along_record,
          .across = across_record,
          .distance_squared = innovation.distance_squared,
          .gate_widening = innovation.gate_widening,
          .manoeuvre_noise_mps2 = noise_mps2,
          .surprise = innovation.surprise};
}

}  // namespace radartrack
