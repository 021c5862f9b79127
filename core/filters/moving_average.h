#pragma once

#include <cstddef>
#include <vector>

namespace radartrack {

// The mean of the latest measurements, whatever their times: the baseline that a filter should
// beat. It divides the noise's variance by the window, and lags by (window - 1) / 2 intervals.
class MovingAverage {
 public:
  // Throws std::invalid_argument for an empty window.
  explicit MovingAverage(std::size_t window);

  // Takes a measurement in constant time on average, and returns the residual: the measurement
  // minus the value before it, or 0 for the first. Throws std::invalid_argument unless finite.
  double Update(double measurement);

  // Of all the measurements until the window has filled, and zero before the first.
  double value() const;

 private:
  // Nothing is ever subtracted, so a huge measurement leaves no rounding error behind it.
  std::size_t window_;
  std::vector<double> newer_;
  double newer_sum_ = 0;
  std::vector<double> older_sums_;  // Element i: the sum of the i + 1 measurements before `newer_`.
};

}  // namespace radartrack
