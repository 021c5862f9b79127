#include "radartrack/core/filters/alpha_beta_gamma_filter.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "radartrack/core/filters/internal/arguments.h"

namespace radartrack {

AlphaBetaGammaFilter AlphaBetaGammaFilter::FromNoise(FilterOrder order, double manoeuvre_noise,
                                                     double measurement_noise) {
  AlphaBetaGammaFilter filter(order);
  filter.index_at_one_second_ =
      TrackingIndex(filter_arguments::NonNegative("the manoeuvre noise", manoeuvre_noise),
                    filter_arguments::Positive("the measurement noise", measurement_noise), 1);
  return filter;
}

AlphaBetaGammaFilter AlphaBetaGammaFilter::FromIndex(FilterOrder order, double tracking_index,
                                                     double interval_s) {
  filter_arguments::NonNegative("the tracking index", tracking_index);
  filter_arguments::Positive("the interval", interval_s);
  return FromNoise(order, tracking_index, interval_s * interval_s);
}

AlphaBetaGammaFilter AlphaBetaGammaFilter::FromGains(const Gains& gains, double interval_s) {
  if (const auto broken = BrokenStabilityRule(gains)) throw std::invalid_argument(*broken);
  AlphaBetaGammaFilter filter(OrderOf(gains));
  filter.hand_gains_ = gains;
  filter.hand_interval_s_ = filter_arguments::Positive("the interval", interval_s);
  return filter;
}

void AlphaBetaGammaFilter::Start(const KinematicState& state) {
  for (const double value : {state.position, state.velocity, state.acceleration}) {
    filter_arguments::Finite("the state", value);
  }
  state_ = state;
  weights_ = {.position = 1};
  start_up_.reset();
  started_ = true;
  since_update_s_ = 0;
}

void AlphaBetaGammaFilter::Predict(double interval_s, double known_acceleration) {
  filter_arguments::NonNegative("the interval", interval_s);
  filter_arguments::Finite("the known acceleration", known_acceleration);
  if (!started_) return;
  state_ = Extrapolate(state_, interval_s, known_acceleration);
  since_update_s_ += interval_s;
}

double AlphaBetaGammaFilter::Update(double measurement) {
  const double residual =
      filter_arguments::Finite("the measurement", measurement) - state_.position;
  weights_ = NextWeights();
  state_.position += weights_.position * residual;
  state_.velocity += weights_.velocity * residual;
  state_.acceleration += weights_.acceleration * residual;

  const double interval_s = std::exchange(since_update_s_, 0);
  applied_gains_ = {weights_.position, weights_.velocity * interval_s,
                    weights_.acceleration * 2 * interval_s * interval_s};
  return std::exchange(started_, true) ? residual : 0;
}

std::optional<std::string> AlphaBetaGammaFilter::warning() const {
  return hand_gains_ ? NoiseWarning(*hand_gains_) : std::nullopt;
}

KinematicState AlphaBetaGammaFilter::NextWeights() {
  const KinematicState steady = SteadyWeights();
  if (!start_up_) return steady;
  const bool was_determined = start_up_->Determined();
  const KinematicState least_squares = start_up_->Next(since_update_s_);
  if (!was_determined || since_update_s_ == 0 || least_squares.position > steady.position) {
    return least_squares;
  }
  start_up_.reset();
  return steady;
}

KinematicState AlphaBetaGammaFilter::SteadyWeights() const {
  const double interval_squared = since_update_s_ * since_update_s_;
  if (interval_squared == 0) {
    const double share = 1 / (1 + weights_.position);
    return {weights_.position * share, weights_.velocity * share, weights_.acceleration * share};
  }
  const Gains gains = hand_gains_
                          ? *hand_gains_
                          : SteadyStateGains(order_, index_at_one_second_ * interval_squared);
  const double divisor_s = std::max(since_update_s_, hand_interval_s_);
  return {gains.alpha, gains.beta / divisor_s, gains.gamma / (2 * divisor_s * divisor_s)};
}

}  // namespace radartrack
