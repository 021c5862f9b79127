#pragma once

#include <algorithm>
#include <array>

#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

inline constexpr std::array kClasses{Motion::kAir,  Motion::kAgile, Motion::kSea,   Motion::kGround,
                                     Motion::kRoad, Motion::kDrone, Motion::kPeople};

// The logarithm of a weight for each class of target. Only their differences matter.
struct ClassWeights {
  float& operator[](Motion kind) { return values[static_cast<std::size_t>(kind)]; }
  float operator[](Motion kind) const { return values[static_cast<std::size_t>(kind)]; }
  Motion Likeliest() const { return kClasses[std::ranges::max_element(values) - values.begin()]; }
  // By how much the class falls short of the likeliest: zero or less.
  double Shortfall(Motion kind) const { return (*this)[kind] - (*this)[Likeliest()]; }

  std::array<float, kClasses.size()> values{};
};

// Picks one class's figure from a row of a table, which lists the classes in their order.
struct ClassColumn {
  constexpr double operator()(const std::array<double, kClasses.size()>& row) const {
    return row.at(static_cast<std::size_t>(kind));
  }

  Motion kind;
};

}  // namespace radartrack
