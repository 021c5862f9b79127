#include "radartrack/core/filters/moving_average.h"

#include <iterator>
#include <numeric>

#include "radartrack/core/filters/internal/arguments.h"

namespace radartrack {

MovingAverage::MovingAverage(std::size_t window) : window_(window) {
  filter_arguments::Positive("the window", static_cast<double>(window));
}

double MovingAverage::Update(double measurement) {
  filter_arguments::Finite("the measurement", measurement);
  const double residual = newer_.empty() ? 0 : measurement - value();
  if (newer_.size() == window_) {
    std::partial_sum(newer_.rbegin(), newer_.rend(), std::back_inserter(older_sums_));
    newer_.clear();
    newer_sum_ = 0;
  }
  if (!older_sums_.empty()) older_sums_.pop_back();
  newer_.push_back(measurement);
  newer_sum_ += measurement;
  return residual;
}

double MovingAverage::value() const {
  if (newer_.empty()) return 0;
  const double older_sum = older_sums_.empty() ? 0 : older_sums_.back();
  return (older_sum + newer_sum_) / static_cast<double>(older_sums_.size() + newer_.size());
}

}  // namespace radartrack
