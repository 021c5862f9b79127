#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/clients/cli/arguments/flags.h"
#include "radartrack/clients/cli/filtering/gain_flags.h"
#include "radartrack/clients/cli/filtering/time_series.h"
#include "radartrack/core/filters/kinematic_state.h"

namespace radartrack::cli {

// What a filter made of one sample. All is unset before the first value.
struct SeriesEstimate {
  std::optional<double> position;
  std::optional<double> velocity;
  std::optional<double> acceleration;
  std::optional<double> residual;
};

struct FilteredSeries {
  std::string description;                // Of the filter and its settings, for people.
  std::vector<SeriesEstimate> estimates;  // One for each sample.
};

// Any filter of the library, as the command line chooses it.
class SeriesFilter {
 public:
  void Declare(Flags& flags);

  // Throws UsageError for a flag that the filter needs and lacks, or has and would ignore.
  void Check(const SeriesFlags& columns) const;

  // A sample with no value is predicted through.
  FilteredSeries Run(const TimeSeries& series) const;

  std::optional<double> wrap() const { return wrap_; }

 private:
  enum class Kind : std::uint8_t {
    kAlpha,
    kAlphaBeta,
    kAlphaBetaGamma,
    kKalmanCv,
    kKalmanCa,
    kComplementary,
    kMovingAverage,
  };

  Kind kind() const { return kind_.value_or(Kind::kAlphaBetaGamma); }
  FilteredSeries RunAlphaBetaGamma(const TimeSeries& series) const;
  FilteredSeries RunKalman(const TimeSeries& series) const;
  FilteredSeries RunComplementary(const TimeSeries& series) const;
  FilteredSeries RunMovingAverage(const TimeSeries& series) const;

  std::optional<Kind> kind_;
  GainFlags gains_;
  std::optional<KinematicState> start_;
  std::optional<double> rate_noise_;
  std::optional<double> time_constant_s_;
  std::optional<double> wrap_;
  std::optional<std::size_t> window_;
};

}  // namespace radartrack::cli
