#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "radartrack/core/tracking/internal/filter/alpha_beta_gamma.h"

namespace radartrack {

// Some filters, each with a plot, that are worked on side by side in the processor's lanes.
//
// One filter's arithmetic is a long chain of divisions and square roots, each of which waits for
// the last. Four chains take little longer than one. Lanes share a model, so each class of
// target takes its own turn.
class FilterBatch {
 public:
  static constexpr std::size_t kCapacity = 16;
  // How far ahead a loop over one batch's results fetches what the next batch will read.
  static constexpr std::size_t kFetchAhead = kCapacity + 8;

  bool full() const { return size_ == kCapacity; }
  // The filter must stay as it is until the batch is emptied.
  void Add(const HorizontalFilter& filter, const Observation<double>& plot,
           const TrackModel& model) {
    models_[size_] = &model;
    filters_[size_] = &filter;
    plots_[size_++] = plot;
  }

  // These two empty the batch. Each one's results are in its order, and valid until its next call.
  [[gnu::noinline]] std::span<const GateStatistics<double>> Compare();
  [[gnu::noinline]] std::span<Correction<double>> Correct();

 private:
  template <typename Result>
  std::span<Result> Apply(auto formula, std::array<Result, kCapacity>& results);

  std::size_t size_ = 0;
  std::array<const HorizontalFilter*, kCapacity> filters_{};
  std::array<const TrackModel*, kCapacity> models_{};
  std::array<Observation<double>, kCapacity> plots_;
  std::array<GateStatistics<double>, kCapacity> statistics_;
  std::array<Correction<double>, kCapacity> corrections_;
};

}  // namespace radartrack
