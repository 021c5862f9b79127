#pragma once

#include <algorithm>
#include <cmath>
#include "radartrack/core/tracking/internal/models/target_class.h"
#include "radartrack/core/tracking/internal/sensors/measurement.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {

// How many deviations of their noise may part two plots of one object, besides its own gaps.
constexpr double kLinkSigmas = 2;

// How far the range rates of one object's plots lie from their mean, as a variance. `angle` parts
// the lines of sight, in radians, and turns some of the crossing speed into range rate.
inline double RangeRateSpread(const Measurement& plot, double angle_squared, double speed_mps,
                              const ObjectShape& shape) {
  return plot.range_rate_variance + Square(shape.limb_speed_mps) +
         angle_squared * Square(speed_mps);
}

inline double LinkRadiusM(const Measurement& plot, double link_m) {
  return std::sqrt(Square(link_m) + 2 * Square(kLinkSigmas) *
                                        std::max(plot.along_variance_m2, plot.across_variance_m2));
}

// Whether nothing but their distance tells two plots apart.
inline bool Alike(const Measurement& a, const Measurement& b, const TargetClass& usual) {
  const auto differ = [](std::uint32_t one, std::uint32_t other) {
    return one != other && one != Codes::kNone && other != Codes::kNone;
  };
  if (differ(a.codes.address, b.codes.address) || differ(a.codes.mode_a, b.codes.mode_a))
    return false;
  if (a.has_altitude && b.has_altitude && std::abs(a.height_m - b.height_m) > usual.shape.length_m)
    return false;
  if (!a.has_range_rate() || !b.has_range_rate()) return true;
  const Vector2 turn = a.line_of_sight - b.line_of_sight;
  return Square(a.range_rate_mps - b.range_rate_mps) <=
         Square(kPlainSigmas) * 2 *
             RangeRateSpread(a, Dot(turn, turn), usual.max_speed_mps / 8, usual.shape);
}

// Whether two plots of one look may be neighbours on one object. Its longest gaps lie along the
// line of sight, where its near end hides the rest.
inline bool Linked(const Measurement& a, const Measurement& b, const TargetClass& usual) {
  const Covariance2 reach =
      2 * Square(kLinkSigmas) * a.Noise() + Covariance2::FromAxes(a.line_of_sight,
                                                                  Square(usual.shape.longest_gap_m),
                                                                  Square(usual.shape.link_m));
  return reach.MahalanobisSquared(a.position_m - b.position_m) <= 1 && Alike(a, b, usual);
}

}  // namespace radartrack
