#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/clients/cli/arguments/flags.h"
#include "radartrack/core/formats/text/text_options.h"

namespace radartrack::cli {

struct SeriesSample {
  double time_s = 0;
  std::optional<double> value;
  std::optional<double> rate;
  std::optional<double> known_acceleration;
};

struct TimeSeries {
  std::string name;                   // Of the value's column.
  std::vector<SeriesSample> samples;  // In order of time. At least one has a value.
  double interval_s = 1;              // As stated, or else the median of those above zero.
};

// The file that holds a series, and where in it.
struct SeriesFlags {
  std::string path;
  std::string time_column;
  std::optional<std::size_t> time_unit;
  std::optional<double> interval_s;
  std::string value_column;
  std::string rate_column;
  std::string known_acceleration_column;
  TextOptions text;
  bool strict = false;

  void Declare(Flags& flags);
};

// Warns of each row that it cannot read, and throws where it would have to guess.
TimeSeries ReadTimeSeries(const SeriesFlags& flags);

}  // namespace radartrack::cli
