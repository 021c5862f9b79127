#pragma once

#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string_view>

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

// Reads a log until it ends or is refused. Any other exception is a finding.
inline void ReadPlots(std::string_view bytes, const LogOptions& options) {
  std::optional<std::uint64_t> last_number;
  ReadReport report;
  try {
    const auto log = OpenLog(MemorySource(bytes), options, report);
    for (Input input; log->Next(input);) {
      const auto* plot = std::get_if<Plot>(&input);
      if (plot == nullptr) continue;
      Require(plot->number > last_number, "plots are numbered in order");
      Require(std::isfinite(plot->time_s), "a plot's time is finite");
      last_number = plot->number;
    }
  } catch (const FormatError& error) {
    Require(*error.what() != '\0', "a refusal has a message");
  }
}

}  // namespace radartrack::fuzz
