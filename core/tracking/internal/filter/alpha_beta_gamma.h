// The alpha-beta-gamma update, and its gains. For a residual r after an interval T:
//
//   x += alpha r        v += beta r / T        a += gamma r / (2 T^2)
//
// The gains follow from Kalata's tracking index, sigma_w T^2 / sigma_v, in which sigma_w is the
// manoeuvre noise and sigma_v the plot's. `IndexOf` gives the index, `GainsOf` its gains by the
// closed forms of core/filters/gains.h, and `Corrected` applies them to a track.

#pragma once

#include <cstddef>
#include "radartrack/core/filters/gains.h"
#include "radartrack/core/filters/internal/odds_cubic.h"
#include "radartrack/core/tracking/internal/filter/innovation.h"

namespace radartrack {

// Plots closer in time than this are taken to be simultaneous.
inline constexpr double kShortestIntervalS = 1e-6;

// The error hardly grows near the best gain, so the index's gains stand until the track's variance
// calls for this much more. Tuned.
inline constexpr double kGainTolerance = 1.2;

template <typename Real>
Real IndexOf(Real noise_mps2, Real sigma_m, Real interval_s, const TrackModel& model) {
  const auto& fixed = model.tracking_index;
  const Real index = fixed ? Uniform<Real>(*fixed) : noise_mps2 * Square(interval_s) / sigma_m;
  return interval_s > kShortestIntervalS ? index : 0;
}

// Alpha, beta and gamma, for a positive index.
inline AxisVector<double> GainsOf(FilterKind filter, double tracking_index) {
  const Gains gains = filter == FilterKind::kAlphaBetaGamma ? AlphaBetaGammaGains(tracking_index)
                      : filter == FilterKind::kAlphaBeta    ? AlphaBetaGains(tracking_index)
                                                            : AlphaGains(tracking_index);
  return {gains.alpha, gains.beta, gains.gamma};
}

template <Lanes Real>
AxisVector<Real> GainsOf(FilterKind filter, Real index) {
  if (filter == FilterKind::kAlphaBetaGamma &&
      !Any(index < OddsTable::kFirstIndex || index >= OddsTable::kEndIndex)) [[likely]] {
    return OddsCubic<Real>{index / 2}.GainsNear(
        FromLanes<Real>([&](std::size_t lane) { return kOddsTable.OddsAt(index[lane]); }));
  }
  AxisVector<Real> gains{};
  for (std::size_t lane = 0; lane < kLaneCount<Real>; ++lane) {
    const AxisVector<double> of_lane = GainsOf(filter, index[lane]);
    for (std::size_t i = 0; i < gains.size(); ++i) gains[i][lane] = of_lane[i];
  }
  return gains;
}

// The weights that one axis gives to a residual: alpha, beta / T and gamma / (2 T^2).
//
// They are the tracking index's, unless the track's own variance calls for more, as it does at
// start-up, after a miss and after a manoeuvre. `called_for` are the weights that would leave the
// least variance. They also define an interval of zero, where the index is zero: the two plots
// are averaged by their variances.
template <typename Real>
AxisVector<Real> ChooseWeights(FilterKind filter, Real tracking_index, Real interval_s,
                               const AxisVector<Real>& called_for) {
  if (filter == FilterKind::kKalman) return called_for;
  const auto [alpha, beta, gamma] = GainsOf(filter, tracking_index > 0 ? tracking_index : 1);
  const auto by_index = tracking_index > 0 && called_for[0] <= kGainTolerance * alpha;
  const Real per_s = 1 / interval_s;
  return {by_index ? alpha : called_for[0], by_index ? beta * per_s : called_for[1],
          by_index ? gamma * per_s * per_s / 2 : called_for[2]};
}

// What an update did on one axis, for AxisHealth.
template <typename Real>
struct AxisRecord {
  Real innovation_m{};
  Real innovation_sigma_m{};
  Real tracking_index{};
  Real alpha{};
  Real beta{};
  Real gamma{};
};

// A filter after a plot, and what it did with that plot.
template <typename Real>
struct Correction {
  HorizontalFilterOf<Real> filter;
  GateStatistics<Real> statistics;
  AxisRecord<Real> along;
  AxisRecord<Real> across;
  Real distance_squared{};
  Real gate_widening{};
  Real manoeuvre_noise_mps2{};  // Of its indices.
  Real manoeuvre_probability{};
};

// How much of a sudden acceleration's variance widens the update that finds it. Tuned.
inline constexpr double kSuddenWidening = 0.5;

// Settles the manoeuvre noise in the light of a plot, and predicts to the plot's time.
template <typename Real>
void AdaptAndPredict(HorizontalFilterOf<Real>& filter, const Observation<Real>& plot,
                     const MotionStep<Real>& step, const Innovation<Real>& innovation,
                     const TrackModel& model) {
  const Real speed_variance =
      Square(kMovingSpeed) +
      innovation.rest_probability * (Square(2 * kRestSpeed) - Square(kMovingSpeed));
  const auto learns_speed = plot.is_second == 1 && plot.has_range_rate == 0;
  filter.vv = (learns_speed ? speed_variance / Square(kSpeedPrior) : 1) * filter.vv;

  ManoeuvreLevel<Real>& manoeuvre = filter.manoeuvre;
  Real widening{};
  if (model.adapts) {
    const auto in_sigmas = [&](Vector2Of<Real> axis) {
      return (Dot(axis, innovation.residual_m) / Sqrt(innovation.expected_m2.Along(axis))) * axis;
    };
    manoeuvre.Adapt(in_sigmas(plot.line_of_sight) + in_sigmas(Clockwise(plot.line_of_sight)),
                    innovation.manoeuvre_probability, model);
    widening =
        kSuddenWidening * Square(innovation.manoeuvre_probability * manoeuvre.sudden_mps2(model));
  } else if (const auto& index = model.tracking_index) {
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
Correction<Real> Corrected(const HorizontalFilterOf<Real>& before, const Observation<Real>& plot,
                           const TrackModel& model) {
  using Vector = Vector2Of<Real>;
  using Matrix = Matrix2Of<Real>;
  const FilterKind kind = model.filter;
  const MotionStep step(plot.time_s - before.time_s, model);
  const Innovation<Real> innovation = Compare(before, plot, step, model);
  HorizontalFilterOf<Real> filter = before;
  AdaptAndPredict(filter, plot, step, innovation, model);
  const Real noise_mps2 = step.IndexNoise(filter.manoeuvre.noise_variance());

  const Covariance2Of<Real> spread = filter.pp + plot.Noise();
  const auto cross = filter.CovarianceWithPosition();
  // An index stands for a run of like plots. Where another sensor's plots or range rates come
  // between them, it overstates what this one is worth, and an adaptive track does without it.
  const auto weights_on = [&](Vector axis, Real noise_m2, auto in_a_run, AxisRecord<Real>& record) {
    const Real t = step.interval_s;
    const Real index = IndexOf(noise_mps2, Sqrt(noise_m2), t, model);
    const Real variance_m2 = spread.Along(axis);
    const Matrix onto = Matrix::Outer(axis, axis);
    const auto called_for = [&](int i) { return Dot(axis, cross[i] * axis) * (1 / variance_m2); };
    const auto [alpha, beta_per_s, gamma_per_s2] =
        ChooseWeights(kind, model.adapts ? (in_a_run ? index : 0) : index, t,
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

  if (model.adapts && kind != FilterKind::kAlpha) {
    filter.manoeuvre.SetSpeed(Sqrt(Dot(filter.velocity, filter.velocity) + filter.vv.Trace()),
                              model);
  }
  return {.filter = filter,
          .statistics = innovation.statistics,
          .along = along_record,
          .across = across_record,
          .distance_squared = innovation.distance_squared,
          .gate_widening = innovation.gate_widening,
          .manoeuvre_noise_mps2 = noise_mps2,
          .manoeuvre_probability = innovation.manoeuvre_probability};
}

}  // namespace radartrack
