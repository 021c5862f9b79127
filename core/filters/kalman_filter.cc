#include "radartrack/core/filters/kalman_filter.h"

#include <cmath>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

#include "radartrack/core/filters/internal/arguments.h"

namespace radartrack {

KalmanFilter::KalmanFilter(Model model, double manoeuvre_noise, const std::vector<Prior>& axes)
    : model_(model),
      manoeuvre_noise_(filter_arguments::NonNegative("the manoeuvre noise", manoeuvre_noise)),
      rows_(3 * axes.size()) {
  if (axes.empty() || rows_ > state_.size()) {
    throw std::invalid_argument("there are " + std::to_string(axes.size()) +
                                " axes, but there must be from 1 to 3");
  }
  const auto set = [this](std::size_t row, double value, double sigma) {
    state_[row] = filter_arguments::Finite("the prior state", value);
    covariance_[row][row] = filter_arguments::NonNegative("the prior sigma", sigma) * sigma;
  };
  for (std::size_t row = 0; row < rows_; row += 3) {
    const auto& [state, sigma] = axes[row / 3];
    set(row, state.position, sigma.position);
    set(row + 1, state.velocity, sigma.velocity);
    if (model == Model::kConstantAcceleration) set(row + 2, state.acceleration, sigma.acceleration);
  }
}

void KalmanFilter::Predict(double interval_s, const Vector& known_acceleration) {
  for (const double value : known_acceleration) {
    filter_arguments::Finite("the known acceleration", value);
  }
  if (filter_arguments::NonNegative("the interval", interval_s) == 0) return;
  Propagate(state_, interval_s, known_acceleration);

  // F P F' is F (F P)', as P is symmetric.
  for (Column& column : covariance_) Propagate(column, interval_s, {});
  for (std::size_t i = 0; i < rows_; ++i) {
    for (std::size_t j = 0; j < i; ++j) std::swap(covariance_[i][j], covariance_[j][i]);
  }
  for (Column& column : covariance_) Propagate(column, interval_s, {});

  const Vector noise = {manoeuvre_noise_ * interval_s * interval_s / 2,
                        manoeuvre_noise_ * interval_s,
                        model_ == Model::kConstantAcceleration ? manoeuvre_noise_ : 0};
  for (std::size_t row = 0; row < rows_; row += 3) {
    for (std::size_t i = 0; i < 3; ++i) {
      for (std::size_t j = 0; j < 3; ++j) covariance_[row + i][row + j] += noise[i] * noise[j];
    }
  }
}

KalmanFilter::Innovation KalmanFilter::UpdatePosition(double position, double sigma,
                                                      std::size_t axis) {
  Column jacobian{};
  jacobian[FirstRow(axis)] = 1;
  return Correct(jacobian, position - state(axis).position, sigma);
}

KalmanFilter::Innovation KalmanFilter::UpdateVelocity(double velocity, double sigma,
                                                      std::size_t axis) {
  Column jacobian{};
  jacobian[FirstRow(axis) + 1] = 1;
  return Correct(jacobian, velocity - state(axis).velocity, sigma);
}

std::optional<KalmanFilter::Innovation> KalmanFilter::UpdateRangeRate(
    double range_rate, double sigma, const Vector& sensor_position, const Vector& sensor_velocity) {
  Vector offset{};
  Vector velocity{};
  for (std::size_t axis = 0; axis < rows_ / 3; ++axis) {
    offset[axis] = state_[3 * axis] - sensor_position[axis];
    velocity[axis] = state_[3 * axis + 1] - sensor_velocity[axis];
  }
  const double range =
      std::sqrt(std::inner_product(offset.begin(), offset.end(), offset.begin(), 0.0));
  if (range == 0) return std::nullopt;
  const double predicted =
      std::inner_product(offset.begin(), offset.end(), velocity.begin(), 0.0) / range;

  Column jacobian{};
  for (std::size_t axis = 0; axis < rows_ / 3; ++axis) {
    const double direction = offset[axis] / range;
    jacobian[3 * axis] = (velocity[axis] - predicted * direction) / range;
    jacobian[3 * axis + 1] = direction;
  }
  return Correct(jacobian, range_rate - predicted, sigma);
}

KinematicState KalmanFilter::state(std::size_t axis) const {
  const std::size_t row = FirstRow(axis);
  return {state_[row], state_[row + 1], state_[row + 2]};
}

double KalmanFilter::covariance(std::size_t row, std::size_t column) const {
  return covariance_[FirstRow(row / 3) + row % 3][FirstRow(column / 3) + column % 3];
}

std::size_t KalmanFilter::FirstRow(std::size_t axis) const {
  if (axis < rows_ / 3) return 3 * axis;
  throw std::invalid_argument("the axis is " + std::to_string(axis) + ", but must be below " +
                              std::to_string(rows_ / 3));
}

void KalmanFilter::Propagate(Column& column, double interval_s,
                             const Vector& known_acceleration) const {
  for (std::size_t row = 0; row < rows_; row += 3) {
    const KinematicState moved = Extrapolate({column[row], column[row + 1], column[row + 2]},
                                             interval_s, known_acceleration[row / 3]);
    column[row] = moved.position;
    column[row + 1] = moved.velocity;
  }
}

KalmanFilter::Innovation KalmanFilter::Correct(const Column& jacobian, double residual,
                                               double sigma) {
  filter_arguments::Finite("the measurement", residual);
  const double noise = filter_arguments::Positive("the measurement noise", sigma) * sigma;
  const auto project = [&jacobian](const Column& column) {
    return std::inner_product(column.begin(), column.end(), jacobian.begin(), 0.0);
  };
  Column cross{};
  for (std::size_t i = 0; i < rows_; ++i) cross[i] = project(covariance_[i]);
  const double variance = project(cross) + noise;
  Column gain{};
  for (std::size_t i = 0; i < rows_; ++i) gain[i] = cross[i] / variance;

  // Joseph's form, (I - K H) P (I - K H)' + K R K', which survives a prior far wider than R.
  for (std::size_t i = 0; i < rows_; ++i) {
    state_[i] += gain[i] * residual;
    for (std::size_t j = 0; j < rows_; ++j) covariance_[i][j] -= gain[i] * cross[j];
    const double remainder = gain[i] * noise - project(covariance_[i]);
    for (std::size_t j = 0; j < rows_; ++j) covariance_[i][j] += remainder * gain[j];
  }
  for (std::size_t i = 0; i < rows_; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      covariance_[i][j] = covariance_[j][i] = (covariance_[i][j] + covariance_[j][i]) / 2;
    }
  }
  return {residual, variance};
}

}  // namespace radartrack
