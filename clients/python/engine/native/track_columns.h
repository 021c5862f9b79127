#pragma once

#include <cstddef>
#include <vector>

#include "radartrack/clients/python/engine/native/columns.h"
#include "radartrack/core/tracking/event.h"
#include "radartrack/core/tracking/track_update.h"

namespace radartrack::engine {

// Updates or events as the columns of their CSV, unrounded. Only Take needs the GIL.
template <typename Record>
class RecordColumns {
 public:
  RecordColumns();

  void Reserve(std::size_t rows);
  void Add(const Record& record);
  // Leaves it empty.
  nb::dict Take();

 private:
  static constexpr std::size_t kMostStagedRows = 64;

  void Unstage();

  // Rows gather here first. Large columns all start at one offset within a page, so writing a
  // number to each of them in turn would thrash the cache.
  std::vector<double> staged_;
  std::size_t staged_rows_ = 0;
  std::vector<std::vector<double>> numbers_;
  std::vector<TextColumn> texts_;
};

}  // namespace radartrack::engine
