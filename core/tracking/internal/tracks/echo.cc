#include "radartrack/core/tracking/internal/tracks/echo.h"
#include <algorithm>
#include <cmath>
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// All are tuned.
//
// Where a sensor's noise is a guess, that guess is worth this many looks at the track's own wander.
constexpr double kWanderPriorLooks = 8;
// Second differences miss the slow part of the wander.
constexpr double kWanderInflation = 2.2;
// Bounds on the result, as shares of the guessed variance.
constexpr double kLeastWanderShare = 0.12;
constexpr double kMostWanderShare = 6;

constexpr double kExtentMemoryLooks = 24;
constexpr double kWanderMemoryLooks = 7;
// Wander counts from this multiple of the noise, which chance alone seldom reaches.
constexpr double kWanderThreshold = 2;

}  // namespace

Box Box::Of(const Covariance2& spread) {
  const double middle = spread.Trace() / 2;
  const double half_difference = (spread.xx - spread.yy) / 2;
  const double radius = std::sqrt(Square(half_difference) + Square(spread.xy));
  const Vector2 axis = half_difference > 0 ? Vector2{half_difference + radius, spread.xy}
                                           : Vector2{spread.xy, radius - half_difference};
  return {radius > 0 ? (1 / Length(axis)) * axis : Vector2{0, 1},
          std::sqrt(3 * std::max(0.0, middle + radius)),
          std::sqrt(3 * std::max(0.0, middle - radius))};
}

void Echo::AddGroup(const Measurement& mean, std::span<const Measurement* const> members,
                    const Covariance2& spread, Vector2 centre_m) {
  cloud.Add(members, centre_m);
  const double gain = std::max(0.2, 1.0 / cloud.looks());
  plots_a_look_ += gain * (mean.plot_count - plots_a_look_);
  range_rate_mps_ = mean.has_range_rate() ? std::optional(mean.range_rate_mps) : std::nullopt;
  const double weight = mean.plot_count - 1;
  extent_weight_ = extent_weight_ * (1 - 1 / kExtentMemoryLooks) + weight;
  // A target that keeps giving one plot shrinks to a point.
  extent_ = extent_ + (1 / (extent_weight_ + 0.5)) *
                          (weight * (spread - extent_) - (1 / kExtentMemoryLooks) * extent_);
}

void Echo::AddEmptyLook() {
  plots_a_look_ *= 0.8;
  if (range_rate_mps_) range_rate_mps_ = 0;
}

Vector2 Echo::Absorb(const Echo& other, Vector2 offset_m) {
  const double total = plots_a_look_ + other.plots_a_look_;
  const double share = total > 0 ? other.plots_a_look_ / total : 0.5;
  extent_ = (1 - share) * extent_ + share * other.extent_ +
            share * (1 - share) * Scatter::Outer(offset_m);
  plots_a_look_ = total;
  extent_weight_ = std::max(extent_weight_, 2 * total);
  times_s_ = {-kNever, -kNever};
  cloud.Absorb(other.cloud, offset_m);
  return cloud.Centre();
}

Vector2 Echo::KeepBeyond(Vector2 axis, double cut_m, const Covariance2& noise_m2) {
  const double looks = cloud.looks();
  cloud.KeepBeyond(axis, cut_m);
  const Vector2 shift_m = cloud.Centre();
  Scatter kept;
  for (const Cloud::Point& point : cloud.points()) kept.Add(point.offset_m(), point.plots);
  extent_ = kept.Spread() - noise_m2;
  plots_a_look_ = kept.plots / looks;
  extent_weight_ = std::min(extent_weight_, kept.plots);
  times_s_ = {-kNever, -kNever};
  return shift_m;
}

void Echo::AddPosition(const Measurement& plot, double period_s) {
  const double after_s = plot.time_s - times_s_[1];
  const bool stale = after_s > 2 * kOverdueScans * period_s;
  if (plot.sensor != sensor_) {
    if (!stale) return;
    sensor_ = plot.sensor;
    wander_ = {};
    wander_weight_ = 0;
  }
  if (after_s < period_s / 2) return;
  const double before_s = times_s_[1] - times_s_[0];
  if (!stale && before_s <= 2 * kOverdueScans * period_s) {
    // The middle plot against the line between its neighbours, scaled to the variance of one plot.
    const double share = before_s / (before_s + after_s);
    Vector2 jump_m = (1 / std::sqrt(1 + Square(share) + Square(1 - share))) *
                     (positions_m_[1] - (1 - share) * positions_m_[0] - share * plot.position_m);
    const double sigmas = std::sqrt((wander_ + plot.Noise()).MahalanobisSquared(jump_m));
    if (sigmas > kPlainSigmas) jump_m = (kPlainSigmas / sigmas) * jump_m;
    wander_weight_ = std::min(wander_weight_ + 1, kWanderMemoryLooks);
    wander_ = wander_ + (1 / wander_weight_) * (Scatter::Outer(jump_m) - wander_);
  }
  times_s_ = {times_s_[1], plot.time_s};
  positions_m_ = {positions_m_[1], plot.position_m};
}

double Echo::VarianceAlong(Vector2 axis, double noise_m2, const Measurement& plot) const {
  if (wander_weight_ == 0 || plot.sensor != sensor_) return noise_m2;
  const double measured_m2 = wander_.Along(axis);
  if (!plot.noise_is_guess) {
    return noise_m2 + std::max(0.0, measured_m2 - kWanderThreshold * noise_m2);
  }
  const double share = wander_weight_ / (wander_weight_ + kWanderPriorLooks);
  return std::clamp(share * kWanderInflation * measured_m2 + (1 - share) * noise_m2,
                    kLeastWanderShare * noise_m2, kMostWanderShare * noise_m2);
}

}  // namespace radartrack
