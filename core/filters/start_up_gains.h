#pragma once

#include "radartrack/core/filters/gain_design.h"
#include "radartrack/core/filters/kinematic_state.h"

namespace radartrack {

// The gains that make a filter the least-squares polynomial through all its measurements so far,
// at any spacing. The first gives the position, the second a velocity, the third an acceleration.
// At even intervals they are the growing-memory gains: for alpha-beta at measurement n,
// alpha = 2 (2 n - 1) / (n (n + 1)) and beta = 6 / (n (n + 1)).
class StartUpGains {
 public:
  explicit StartUpGains(FilterOrder order) : order_(order) {}

  // Counts a measurement `interval_s` after the last, and returns what each state gains for a
  // residual of 1.
  KinematicState Next(double interval_s);

  // Whether the measurements so far, at distinct times, are enough to fix every state.
  bool Determined() const;

 private:
  double ParabolaNorm() const;

  FilterOrder order_;
  double count_ = 0;
  double newest_s_ = 0;  // The newest measurement's time, from the mean of all their times.
  // The sums of the powers of their times from that mean.
  double squares_ = 0;
  double cubes_ = 0;
  double fourths_ = 0;
};

}  // namespace radartrack
