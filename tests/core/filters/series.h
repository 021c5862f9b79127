#pragma once

#include <gtest/gtest.h>

#include <array>

#include "radartrack/core/filters/kinematic_state.h"

namespace radartrack::test {

// The input of the comparisons with other libraries.
inline constexpr std::array kSeries = {1.0, 2.0, 3.1, 3.9, 5.1, 6.0, 7.2, 7.8, 9.1, 10.0};
inline constexpr std::array kUnevenIntervalsS = {1.0, 2.0, 0.5, 1.0, 1.5, 3.0, 0.75, 1.0, 2.0, 1.0};

inline void ExpectState(const KinematicState& actual, const KinematicState& expected,
                        double tolerance = 1e-9) {
  EXPECT_NEAR(actual.position, expected.position, tolerance);
  EXPECT_NEAR(actual.velocity, expected.velocity, tolerance);
  EXPECT_NEAR(actual.acceleration, expected.acceleration, tolerance);
}

}  // namespace radartrack::test
