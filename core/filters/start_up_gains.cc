#include "radartrack/core/filters/start_up_gains.h"

#include "radartrack/core/filters/internal/arguments.h"

namespace radartrack {

KinematicState StartUpGains::Next(double interval_s) {
  filter_arguments::NonNegative("the interval", interval_s);
  const double earlier = count_++;
  const double shift = earlier > 0 ? (newest_s_ + interval_s) / count_ : 0;
  newest_s_ = earlier * shift;
  const double t = newest_s_;
  const double shift2 = shift * shift;
  fourths_ +=
      6 * shift2 * squares_ - 4 * shift * cubes_ + earlier * shift2 * shift2 + t * t * t * t;
  cubes_ += t * t * t - 3 * shift * squares_ - earlier * shift2 * shift;
  squares_ += t * t + earlier * shift2;

  // A sum over the polynomials that are orthogonal on the measurements' times: a constant, a line
  // and a parabola.
  KinematicState gain{.position = 1 / count_};
  if (order_ >= FilterOrder::kAlphaBeta && squares_ > 0) {
    gain.velocity = t / squares_;
    gain.position += t * gain.velocity;
  }
  if (order_ == FilterOrder::kAlphaBetaGamma && Determined()) {
    const double skew = cubes_ / squares_;
    const double parabola = t * (t - skew) - squares_ / count_;
    const double weight = parabola / ParabolaNorm();
    gain.position += weight * parabola;
    gain.velocity += weight * (2 * t - skew);
    gain.acceleration = 2 * weight;
  }
  return gain;
}

bool StartUpGains::Determined() const {
  if (order_ == FilterOrder::kAlpha) return count_ > 0;
  if (order_ == FilterOrder::kAlphaBeta) return squares_ > 0;
  constexpr double kRoundingAllowance = 1e-10;
  return squares_ > 0 && ParabolaNorm() > kRoundingAllowance * fourths_;
}

double StartUpGains::ParabolaNorm() const {
  return fourths_ - cubes_ * cubes_ / squares_ - squares_ * squares_ / count_;
}

}  // namespace radartrack
