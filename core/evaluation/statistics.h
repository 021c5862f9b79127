#pragma once

#include <vector>

namespace radartrack {

// The one of `values` that has the given share of them below it, or 0 if there are none.
double Quantile(std::vector<double> values, double share);

// The standard deviation of normal `values` with a mean of zero, which wild ones do not disturb
// unless they are more than about one in ten.
double RobustSigma(std::vector<double> values);

}  // namespace radartrack
