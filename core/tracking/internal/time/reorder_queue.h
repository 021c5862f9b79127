#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "radartrack/core/tracking/internal/sensors/measurement.h"
#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// Plots that wait out the reorder window. Plots of one time keep the order of their arrival.
class ReorderQueue {
 public:
  void Push(const Measurement& plot);
  // In time order. The span and the plots' particulars are valid until the queue changes.
  std::span<Measurement> Sorted();
  // Removes the first `count` of the sorted plots.
  void Pop(std::size_t count);
  // Takes `by_s` off the times of a sensor's plots.
  void Retime(std::uint32_t sensor, double by_s);
  std::size_t size() const { return plots_.size() - first_; }
  // Leaves out the plots that have joined a group of the slice before.
  std::size_t CountUngrouped() const {
    return std::count_if(plots_.begin() + first_, plots_.end(),
                         [](const Measurement& plot) { return plot.plot_count > 0; });
  }

 private:
  friend struct Schema<ReorderQueue>;

  struct Key {
    bool operator<(const Key& other) const {
      return time_s < other.time_s || (time_s == other.time_s && index < other.index);
    }

    double time_s = 0;
    std::uint32_t index = 0;
  };

  void Append(const Measurement& plot);
  void SortKeys();
  void MergeNewPlots();

  std::vector<Measurement> plots_;
  std::uint64_t first_ = 0;
  std::uint64_t sorted_ = 0;  // Up to the first plot that came out of order.
  // The plots' particulars point into these, which are used again and again.
  std::vector<std::unique_ptr<Particulars>> particulars_;
  std::vector<Particulars*> spare_particulars_;
  // Scratch.
  std::vector<Measurement> new_plots_;
  std::vector<Key> keys_;
  std::vector<std::uint32_t> bucket_starts_;
};

}  // namespace radartrack
