#include "radartrack/core/evaluation/statistics.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace radartrack {

double Quantile(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  const auto place = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

// The root mean square of the values within three sigmas, repeated until none is left outside.
double RobustSigma(std::vector<double> values) {
  constexpr double kFirstShare = 0.8;
  constexpr double kSigmasOfFirstShare = 1.2816;
  constexpr double kRmsWithinThreeSigmas = 0.98658;
  for (double& value : values) value = std::abs(value);
  double sigma = Quantile(values, kFirstShare) / kSigmasOfFirstShare;
  for (std::size_t last_count = 0;;) {
    std::size_t count = 0;
    double squares = 0;
    for (const double value : values) {
      if (value > 3 * sigma) continue;
      ++count;
      squares += value * value;
    }
    if (count == last_count) return sigma;
    sigma = std::sqrt(squares / static_cast<double>(count)) / kRmsWithinThreeSigmas;
    last_count = count;
  }
}

}  // namespace radartrack
