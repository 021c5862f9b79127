#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/formats/log.h"

namespace radartrack::test {

// Gives its bytes a few at a time, as a slow pipe does.
class TrickleSource final : public ByteSource {
 public:
  TrickleSource(std::string_view bytes, std::size_t step) : rest_(bytes), step_(step) {}

  bool MayWait() const override { return true; }

 private:
  std::size_t Read(char* bytes, std::size_t capacity) override {
    const std::size_t count = rest_.copy(bytes, std::min(capacity, step_));
    rest_.remove_prefix(count);
    return count;
  }

  std::string_view rest_;
  std::size_t step_;
};

struct LogReading {
  std::vector<Input> inputs;
  std::vector<Plot> plots;
  std::vector<std::string> warnings;
  ReadReport::Counts lost;
  std::string error;  // Of the FormatError that ended the reading, if one did.
};

inline LogReading ReadWholeLog(std::unique_ptr<ByteSource> source, const LogOptions& options = {}) {
  LogReading reading;
  ReadReport report([&](std::string_view warning) { reading.warnings.emplace_back(warning); });
  try {
    const auto log = OpenLog(std::move(source), options, report);
    for (Input input; log->Next(input);) {
      reading.inputs.push_back(input);
      if (const auto* plot = std::get_if<Plot>(&input)) reading.plots.push_back(*plot);
    }
  } catch (const FormatError& error) {
    reading.error = error.what();
  }
  reading.lost = report.lost();
  return reading;
}

// `columns` are values of --column.
inline LogReading ReadWholeLog(std::string_view bytes, const std::vector<std::string>& columns = {},
                               LogOptions options = {}) {
  for (const std::string& column : columns)
    options.table.columns.push_back(ParseColumnChoice(column));
  return ReadWholeLog(MemorySource(bytes), options);
}

}  // namespace radartrack::test
