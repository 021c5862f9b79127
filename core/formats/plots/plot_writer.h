#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <ostream>
#include <string_view>

#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/tables/plot_table.h"

namespace radartrack {

enum class PlotFormat : std::uint8_t { kCsv, kJsonLines, kAsterix };

// The names used in flags, in the order of the enumerators.
inline constexpr auto kPlotFormatNames =
    std::to_array<std::string_view>({"csv", "jsonl", "asterix"});

// `stated` if there is one, or else the format that the extension of `path` names, or else CSV.
PlotFormat ChoosePlotFormat(std::optional<PlotFormat> stated, std::string_view path);

// Writes a log that reads back as the same plots. Lengths and speeds keep six decimals, and times
// and angles every digit, so round them first where fewer are wanted.
class PlotWriter {
 public:
  virtual ~PlotWriter() = default;

  // CSV holds plots, each with its sensor's pose. JSON Lines holds every kind of input.
  virtual void Write(const Input& input) = 0;
  // Hands on what is buffered, and flushes the stream. Call it at the end too.
  virtual void Flush() = 0;
};

// `columns` are those of a CSV. `stream` must outlive the writer.
std::unique_ptr<PlotWriter> MakePlotWriter(PlotFormat format, PlotFields columns,
                                           std::ostream& stream);

}  // namespace radartrack
