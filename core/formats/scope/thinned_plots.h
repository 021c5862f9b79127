#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "radartrack/core/tracking/fate.h"

namespace radartrack {

// A bounded sample of a run's plots, as the scope's JSON. When it is full it halves the plots of
// the commonest fate, so that a rare fate, which is what a reader looks for, is kept whole.
class ThinnedPlots {
 public:
  struct Entry {
    std::uint64_t number = 0;
    Fate fate = Fate::kTracked;
    double offset_s = 0;
    std::string json;
  };

  explicit ThinnedPlots(std::size_t max_plots) : max_plots_(max_plots) {}

  // It passes over a plot that has no position.
  void Add(const PlotFate& plot, double offset_s);

  const std::vector<Entry>& entries() const { return entries_; }
  // Such as "1 in 4 tracked plots". It is empty if none was left out.
  std::string DescribeThinning() const;

 private:
  bool Admits(std::uint64_t number, Fate fate) const;

  std::size_t max_plots_;
  std::vector<Entry> entries_;
  FateCounts halvings_;
};

}  // namespace radartrack
