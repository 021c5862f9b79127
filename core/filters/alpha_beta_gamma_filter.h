#pragma once

#include <optional>
#include <string>

#include "radartrack/core/filters/gain_design.h"
#include "radartrack/core/filters/gains.h"
#include "radartrack/core/filters/kinematic_state.h"
#include "radartrack/core/filters/start_up_gains.h"

namespace radartrack {

// An alpha, alpha-beta or alpha-beta-gamma filter on one axis. Call Predict, then Update, for each
// measurement, and Predict alone to coast.
//
// It starts itself with StartUpGains, and changes to its steady gains once those are the larger.
// Every function throws std::invalid_argument for a number out of range, and then changes nothing.
class AlphaBetaGammaFilter {
 public:
  // Takes its gains from the tracking index of each update's own interval.
  static AlphaBetaGammaFilter FromNoise(FilterOrder order, double manoeuvre_noise,
                                        double measurement_noise);

  // The same, given the index at one interval. It grows with the square of the interval.
  static AlphaBetaGammaFilter FromIndex(FilterOrder order, double tracking_index,
                                        double interval_s);

  // Keeps `gains`, which were chosen for `interval_s`. After a shorter interval, beta and gamma are
  // still divided by that one, so two close measurements cannot throw the velocity. Unstable gains
  // are refused with the rule that they break. See also `warning`.
  static AlphaBetaGammaFilter FromGains(const Gains& gains, double interval_s);

  // Goes on from `state`, with the steady gains and no start-up.
  void Start(const KinematicState& state);

  // Moves the state on, as Extrapolate does. Before the first measurement there is none to move.
  void Predict(double interval_s, double known_acceleration = 0);

  // Corrects the state, and returns the residual: the measurement minus the prediction, or 0 for
  // the one that starts the filter. After an interval of zero the measurement is a second look at
  // the same instant, and is weighed as a Kalman filter would: by the last weights over 1 + alpha.
  double Update(double measurement);

  const KinematicState& state() const { return state_; }
  // As applied in the last update, for its own interval.
  const Gains& gains() const { return applied_gains_; }
  // Set if gains given by hand amplify noise.
  std::optional<std::string> warning() const;

 private:
  explicit AlphaBetaGammaFilter(FilterOrder order) : order_(order), start_up_(order) {}

  KinematicState NextWeights();
  KinematicState SteadyWeights() const;

  FilterOrder order_;
  double index_at_one_second_ = 0;
  std::optional<Gains> hand_gains_;
  double hand_interval_s_ = 0;

  std::optional<StartUpGains> start_up_;
  bool started_ = false;
  double since_update_s_ = 0;
  KinematicState state_;
  KinematicState weights_;  // What each state gained for a residual of 1 in the last update.
  Gains applied_gains_;
};

}  // namespace radartrack
