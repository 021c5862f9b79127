#include "radartrack/core/formats/asterix/timing/beam.h"

#include <cmath>

namespace radartrack::asterix {

void Beam::Mark(double time_s, double azimuth_deg) {
  constexpr double kLongestTurnS = 30;
  constexpr double kShortestTurnS = 0.25;

  const bool follows = marked_s_ && time_s >= *marked_s_ && time_s - *marked_s_ <= kLongestTurnS;
  if (follows) {
    const double step_deg = azimuth_deg - marked_deg_ + (azimuth_deg <= marked_deg_ ? 360 : 0);
    // A north marker and the crossing of sector 0 are one event, not a turn apart.
    if (step_deg > 180 && time_s - *marked_s_ < kShortestTurnS) return;
    turned_deg_ += step_deg;
    turned_once_ |= turned_deg_ >= 360;
    if (turned_deg_ >= 360 || !turned_once_) {
      measured_period_s_ = (time_s - turn_start_s_) * 360 / turned_deg_;
    }
  }
  if (!follows || turned_deg_ >= 360) {
    turn_start_s_ = time_s;
    turned_deg_ = 0;
  }
  marked_s_ = time_s;
  marked_deg_ = azimuth_deg;
}

std::optional<double> Beam::Crossing(double azimuth_deg, double time_s) const {
  const double period_s = stated_period_s_.value_or(measured_period_s_.value_or(0));
  if (!marked_s_ || std::abs(time_s - *marked_s_) >= 2 * period_s) return std::nullopt;
  const double crossing_s = *marked_s_ + (azimuth_deg - marked_deg_) / 360 * period_s;
  return crossing_s + std::round((time_s - crossing_s) / period_s) * period_s;
}

}  // namespace radartrack::asterix
