#include "radartrack/core/tracking/internal/tracks/gate_bound.h"

namespace radartrack {
namespace {

// Gershgorin's bound on the major axis.
float MajorSigma(const Covariance2& spread) {
  return std::sqrt(static_cast<float>(std::max(spread.xx, spread.yy) + std::abs(spread.xy)));
}

}  // namespace

GateBound::GateBound(const Track& track, std::uint32_t sensor, double opens_s,
                     const Settings& settings)
    : opens_s_(opens_s),
      height_m_(track.height().height_m()),
      sensor_(sensor),
      has_height_(track.height().known()),
      kind_(track.kind) {
  const TrackModel& model = track.Model(settings);
  const HorizontalFilter& filter = track.horizontal;
  time_s_ = filter.time_s;
  position_m_ = filter.position;
  vx_mps_ = filter.velocity.x;
  vy_mps_ = filter.velocity.y;
  const Echo* echo = track.echo();
  const double wander_m2 = echo != nullptr ? echo->largest_wander_m2() : 0;
  sigma_m_ =
      MajorSigma(Widened(filter.pp, kWidestNoise * (wander_m2 + Square(model.shape.parallax_m))));
  sigma_mps_ =
      settings.options.filter == FilterKind::kAlpha ? model.max_speed_mps : MajorSigma(filter.vv);
  // The acceleration, which PositionAt leaves out, counts as a part of its own uncertainty.
  sigma_mps2_ = MajorSigma(Widened(filter.aa, Dot(filter.acceleration, filter.acceleration) / 4));
  sudden_variance_ = Square(filter.manoeuvre.sudden_mps2(model));
  noise_variance_ = filter.manoeuvre.noise_variance();
  top_speed_mps_ = kTopSpeedMargin * model.max_speed_mps + speed_bound_mps();
}

}  // namespace radartrack
