#pragma once

#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <vector>

#include "radartrack/core/formats/log.h"

namespace radartrack::fuzz {

inline std::string_view Text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

// Makes a broken promise a finding.
inline void Require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken promise: %s\n", promise);
  std::abort();
}

// The plots that a log gives before it ends or is refused. Any other exception is a finding.
inline std::vector<Plot> ReadPlots(std::string_view bytes, const LogOptions& options) {
  std::vector<Plot> plots;
  ReadReport report;
  try {
    const auto log = OpenLog(MemorySource(bytes), options, report);
    for (Input input; log->Next(input);) {
      const auto* plot = std::get_if<Plot>(&input);
      if (plot == nullptr) continue;
      Require(plot->number && (plots.empty() || plot->number > plots.back().number),
              "plots are numbered in order");
      Require(std::isfinite(plot->time_s), "a plot's time is finite");
      plots.push_back(*plot);
    }
  } catch (const FormatError& error) {
    Require(*error.what() != '\0', "a refusal has a message");
  }
  return plots;
}

}  // namespace radartrack::fuzz
