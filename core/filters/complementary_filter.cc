#include "radartrack/core/filters/complementary_filter.h"

#include <cmath>

#include "radartrack/core/filters/internal/arguments.h"

namespace radartrack {

ComplementaryFilter::ComplementaryFilter(double time_constant_s, std::optional<double> period)
    : time_constant_s_(filter_arguments::Positive("the time constant", time_constant_s)),
      period_(period) {
  if (period) filter_arguments::Positive("the period", *period);
}

void ComplementaryFilter::Predict(double interval_s, double rate) {
  filter_arguments::NonNegative("the interval", interval_s);
  filter_arguments::Finite("the rate", rate);
  if (!value_) return;
  value_ = Wrap(*value_ + rate * interval_s);
  since_update_s_ += interval_s;
}

double ComplementaryFilter::Update(double reading) {
  filter_arguments::Finite("the reading", reading);
  const double predicted = value_.value_or(reading);
  const double residual =
      period_ ? std::remainder(reading - predicted, *period_) : reading - predicted;
  value_ = Wrap(predicted + residual * since_update_s_ / (time_constant_s_ + since_update_s_));
  since_update_s_ = 0;
  return residual;
}

double ComplementaryFilter::Wrap(double value) const {
  if (!period_) return value;
  const double wrapped = std::fmod(value, *period_);
  // The second fmod is for a value so slightly negative that the sum rounds to the period.
  return wrapped < 0 ? std::fmod(wrapped + *period_, *period_) : wrapped;
}

}  // namespace radartrack
