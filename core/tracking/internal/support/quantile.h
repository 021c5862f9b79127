#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace radartrack {

// The value below which that share of them lie. There must be some.
inline double Quantile(std::vector<double> values, double share) {
  const auto place = values.begin() + std::lround(share * (values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

}  // namespace radartrack
