#include "radartrack/core/tracking/internal/models/target_class.h"
#include "radartrack/core/geometry/lanes.h"

#include <cmath>

namespace radartrack {
namespace {

// Speeds and sizes are typical of each field. The rest is tuned.
constexpr TargetClass MakeClass(Motion kind) {
  const ClassColumn of{kind};  // Air, agile, sea, ground, road, drone and people.
  return {.typical_speed_mps = of({140, 250, 5, 9, 14, 11, 1}),
          .max_speed_mps = of({350, 600, 25, 100, 60, 40, 4}),
          .usual_speed_share = of({1, 1, 0.3, 1, 1, 1, 1}),
          .cruise_speed_mps = of({70, 150, 15, 9, 25, 4, 0.5}),
          .rest_agility = of({0.05, 0.05, 0.01, 0.05, 0.5, 0.05, 0.5}),
          .resting_share = of({0.085, 0.02, 0.5, 0.4, 0.2, 0.2, 0.3}),
          .stray_speed_mps = of({350, 600, 0.75, 100, 10, 40, 1}),
          .quiet_noise_mps2 = of({0.05, 0.5, 0.075, 0.085, 0.2, 0.8, 0.8}),
          .peak_noise_mps2 = of({3, 18, 0.27, 1.2, 3, 5, 3}),
          .initial_noise_mps2 = of({0.25, 5, 0.12, 0.12, 1.5, 1.5, 1}),
          .index_scale = of({0.5, 0.85, 0.35, 0.45, 0.5, 0.4, 0.4}),
          .manoeuvre_time_s = of({3, 3.5, 0.55, 3, 1, 1.2, 0.5}),
          .sudden_mps2 = of({7, 30, 0.7, 4, 8, 5, 3}),
          .sudden_interval_s = of({800, 12, 400, 60, 15, 15, 5}),
          .vertical_noise_mps2 = of({0.15, 3, 0.01, 0.1, 0.2, 1, 0.3}),
          .climb_rate_mps = of({10, 40, 0.2, 2, 0.5, 3, 0.3}),
          .shape = {.extended = of({0, 0, 1, 0, 1, 0, 1}) == 1,
                    .length_m = of({300, 300, 400, 80, 20, 5, 1.2}),
                    .width_m = of({300, 300, 50, 80, 2.6, 5, 1}),
                    .link_m = of({100, 100, 35, 15, 1.8, 2, 0.45}),
                    .longest_gap_m = of({100, 100, 42, 20, 4.25, 2, 0.45}),
                    .valley_m = of({100, 100, 36, 15, 1.2, 2, 0.2}),
                    .limb_speed_mps = of({2, 2, 0.3, 0.3, 0.15, 1, 0.5}),
                    .parallax_m = of({0, 0, 30, 10, 0, 0, 0})}};
}

constexpr auto kClassTable =
    std::apply([](auto... kinds) { return std::array{MakeClass(kinds)...}; }, kClasses);

}  // namespace

const TargetClass& TargetClass::Of(Motion kind) {
  return kClassTable.at(static_cast<std::size_t>(kind));
}

ClassWeights SpeedLogLikelihoods(double speed_mps, double most_for_slowness) {
  struct Logarithms {
    ClassWeights typical_speed;
    ClassWeights resting_share;
  };
  static const Logarithms kLogs = [] {
    Logarithms logs;
    for (const Motion kind : kClasses) {
      logs.typical_speed[kind] = std::log(TargetClass::Of(kind).typical_speed_mps);
      logs.resting_share[kind] = std::log(TargetClass::Of(kind).resting_share);
    }
    return logs;
  }();
  const double log_speed = std::log(speed_mps + 1e-9);
  ClassWeights weights;
  for (const Motion kind : kClasses) {
    const TargetClass& any = TargetClass::Of(kind);
    // Speeds are log-normal, and fall away steeply from one and a half times the top speed.
    const double fit = -0.8 * Square(log_speed - kLogs.typical_speed[kind]);
    const double at_rest = most_for_slowness * std::max(-1.0F, kLogs.resting_share[kind] / 2);
    weights[kind] = speed_mps < any.typical_speed_mps
                        ? std::max(fit, at_rest)
                        : fit - 20 * std::max(0.0, speed_mps / any.max_speed_mps - 1.5);
  }
  return weights;
}

}  // namespace radartrack
