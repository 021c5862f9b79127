#pragma once

#include <optional>

namespace radartrack {

// Blends an integrated rate, which is smooth but drifts, with an absolute reading, which is noisy
// but does not: a range rate with a range, or a gyro with an angle. Over an interval dt, the
// integral has the weight tau / (tau + dt) and the reading has the rest.
//
// Every function throws std::invalid_argument for a number out of range, and then changes nothing.
class ComplementaryFilter {
 public:
  // With a `period`, such as 360, readings are compared the short way round, and the value stays
  // in [0, period).
  explicit ComplementaryFilter(double time_constant_s, std::optional<double> period = std::nullopt);

  // Integrates `rate` over the interval. It may be called many times between readings.
  void Predict(double interval_s, double rate);

  // Blends in a reading, and returns the residual: the reading minus the prediction. The first
  // reading sets the value and returns 0. After an interval of zero a reading has no weight.
  double Update(double reading);

  // Zero until the first reading.
  double value() const { return value_.value_or(0); }

 private:
  double Wrap(double value) const;

  double time_constant_s_;
  std::optional<double> period_;
  std::optional<double> value_;
  double since_update_s_ = 0;
};

}  // namespace radartrack
