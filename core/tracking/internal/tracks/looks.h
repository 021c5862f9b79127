#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// When a sensor's beam next passes a track.
//
// It is reckoned from the sensor's last plot of the track, one period on. That needs no north
// marker, and an error in the period does not build up.
struct Look {
  double due_s = kNever;  // By now the beam has surely passed.
  std::uint32_t sensor = 0;
  std::uint32_t misses = 0;  // In a row.

  bool open() const { return due_s != kNever; }
};

// The looks of the sensors that have seen a track most lately.
class Looks {
 public:
  Look& Next() { return *std::ranges::min_element(looks_, {}, &Look::due_s); }
  double due_s() const { return std::ranges::min_element(looks_, {}, &Look::due_s)->due_s; }
  bool empty() const { return due_s() == kNever; }
  const auto& all() const { return looks_; }

  // Takes the place of the sensor's own look, of a free one, or of the least fruitful.
  void Expect(std::uint32_t sensor, double due_s) {
    Look* place = looks_.data();
    for (Look& look : looks_) {
      if (look.open() && look.sensor == sensor) {
        place = &look;
        break;
      }
      if (place->open() && (!look.open() || look.misses > place->misses)) place = &look;
    }
    *place = {due_s, sensor, 0};
  }

 private:
  friend struct Schema<Looks>;

  std::array<Look, 3> looks_;
};

}  // namespace radartrack
