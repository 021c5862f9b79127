#pragma once

#include <cmath>
#include <cstdint>
#include <random>

#include "radartrack/core/geometry/units.h"

namespace radartrack::simulation {

struct Interval {
  double low = 0;
  double high = 0;
};

// Seeded draws that are the same with every standard library, whose own distributions differ.
// Draw at most once in an expression, unless in braces: the order of operands is unspecified.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  // An independent stream.
  Random Fork() { return Random(engine_()); }

  // From 0 up to, but not including, 1.
  double Unit() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }
  double Within(Interval interval) { return std::lerp(interval.low, interval.high, Unit()); }
  std::uint32_t Below(std::uint32_t end) { return static_cast<std::uint32_t>(Unit() * end); }
  bool Chance(double probability) { return Unit() < probability; }
  double Angle() { return kFullTurnRad * Unit(); }
  // The distance from the centre of a point that is anywhere in a disc.
  double Radius(double disc_radius) { return disc_radius * std::sqrt(Unit()); }
  double Exponential(double mean) { return -mean * std::log1p(-Unit()); }

  double Normal(double sigma) {
    const double radius = std::sqrt(Exponential(2));
    return sigma * radius * std::cos(Angle());
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace radartrack::simulation
