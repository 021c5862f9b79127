#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "radartrack/core/filters/kinematic_state.h"

namespace radartrack {

// A Kalman filter on one, two or three Cartesian axes. Its noise models are those of the tracking
// index, so at even intervals its gains converge to AlphaBetaGains or AlphaBetaGammaGains.
//
// Every function throws std::invalid_argument for a number or an axis out of range, and then
// changes nothing.
class KalmanFilter {
 public:
  enum class Model : std::uint8_t {
    kConstantVelocity,      // The manoeuvre noise is the acceleration during each interval.
    kConstantAcceleration,  // It is the change of the acceleration in each interval.
  };

  using Vector = std::array<double, 3>;  // By axis. Those beyond the filter's are ignored.

  // What is known of one axis at the start. Constant velocity ignores the accelerations.
  struct Prior {
    KinematicState state;
    KinematicState sigma;
  };

  struct Innovation {
    double residual = 0;  // The measurement minus the prediction.
    double variance = 0;  // What the filter expected of it.
  };

  KalmanFilter(Model model, double manoeuvre_noise, const std::vector<Prior>& axes);

  // Moves the state on, as Extrapolate does. An interval of zero changes nothing.
  void Predict(double interval_s, const Vector& known_acceleration = {});

  Innovation UpdatePosition(double position, double sigma, std::size_t axis = 0);
  Innovation UpdateVelocity(double velocity, double sigma, std::size_t axis = 0);

  // The extended update for a range rate, which is positive when the target recedes. A target
  // exactly at the sensor has none: then nothing is changed or returned.
  std::optional<Innovation> UpdateRangeRate(double range_rate, double sigma,
                                            const Vector& sensor_position = {},
                                            const Vector& sensor_velocity = {});

  KinematicState state(std::size_t axis = 0) const;

  // The position, velocity and acceleration of axis i are rows 3 i, 3 i + 1 and 3 i + 2.
  double covariance(std::size_t row, std::size_t column) const;

 private:
  using Column = std::array<double, 9>;

  std::size_t FirstRow(std::size_t axis) const;
  void Propagate(Column& column, double interval_s, const Vector& known_acceleration) const;
  Innovation Correct(const Column& jacobian, double residual, double sigma);

  Model model_;
  double manoeuvre_noise_;
  std::size_t rows_;
  Column state_{};
  std::array<Column, 9> covariance_{};
};

}  // namespace radartrack
