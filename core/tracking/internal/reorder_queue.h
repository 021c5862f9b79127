#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/tracking/internal/measurement.h"
#include "radartrack/core/tracking/internal/sensor.h"

namespace radartrack {

// Plots that wait out the reorder window. Plots of one time keep the order of their arrival.
class ReorderQueue {
 public:
  void Push(Measurement&& plot);
  // In time order. The span is valid until the queue changes.
  std::span<const Measurement> Sorted();
  // Removes the first `count` of the sorted plots.
  void Pop(std::size_t count) { first_ += count; }
  std::size_t size() const { return plots_.size() - first_; }

  void serialize(auto& archive) { archive(plots_, first_, sorted_, earliest_stray_s_, arrivals_); }

 private:
  std::vector<Measurement> plots_;
  std::uint64_t first_ = 0;
  // Plots come nearly in order, so only those from the earliest that did not are sorted again.
  std::uint64_t sorted_ = 0;
  double earliest_stray_s_ = kNever;
  std::uint32_t arrivals_ = 0;
};

}  // namespace radartrack
