#include "radartrack/clients/cli/filtering/chart_axis.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace radartrack::cli {
namespace {

// The least of 1, 2 and 5 times a power of ten that is no less than `least`.
double RoundStep(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

}  // namespace

ChartAxis::ChartAxis(double low, double high, double first_pixel, double last_pixel,
                     bool logarithmic)
    : low_(logarithmic ? std::log10(low) : low),
      high_(logarithmic ? std::log10(high) : high),
      first_pixel_(first_pixel),
      last_pixel_(last_pixel),
      logarithmic_(logarithmic) {
  if (high_ - low_ > 1e-9 * std::abs(high_) + 1e-200) return;
  const double margin = std::max(1.0, 1e-3 * std::abs(high_));
  low_ -= margin;
  high_ += margin;
}

double ChartAxis::Pixel(double value) const {
  const double place = logarithmic_ ? std::log10(value) : value;
  return first_pixel_ + (last_pixel_ - first_pixel_) * (place - low_) / (high_ - low_);
}

std::vector<ChartAxis::Tick> ChartAxis::Ticks(int count) const {
  const double step = RoundStep(std::max((high_ - low_) / count, logarithmic_ ? 1.0 : 0.0));
  const bool subdivided = logarithmic_ && 3 * (high_ - low_) <= count;
  std::vector<Tick> ticks;
  const auto add = [&](double place) {
    if (place < low_ || place > high_) return;
    const double value = logarithmic_ ? std::pow(10, place) : place;
    ticks.push_back({Pixel(value), fmt::format("{:.10g}", value)});
  };
  for (int i = 0; i <= count + 1; ++i) {
    const double place = (std::floor(low_ / step) + i) * step;
    add(place);
    if (!subdivided) continue;
    add(place + std::log10(2));
    add(place + std::log10(5));
  }
  return ticks;
}

}  // namespace radartrack::cli
