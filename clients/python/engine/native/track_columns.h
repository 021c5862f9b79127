#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "radartrack/clients/python/engine/native/columns.h"
#include "radartrack/core/tracking/track_update.h"

namespace radartrack::engine {

// Updates as the columns of the track CSV, unrounded. Only Take needs the GIL.
class TrackColumns {
 public:
  void Reserve(std::size_t rows);
  void Add(const TrackUpdate& update);
  // Leaves it empty.
  nb::dict Take();

 private:
  static constexpr std::size_t kNumbers = 23;

  void Unstage();

  // Large columns start alike within a page, so writing to them all in turn would thrash the cache.
  std::array<std::array<double, kNumbers>, 64> staged_{};
  std::size_t staged_rows_ = 0;
  std::array<std::vector<double>, kNumbers> numbers_;
  std::array<TextColumn, 9> texts_;
};

}  // namespace radartrack::engine
