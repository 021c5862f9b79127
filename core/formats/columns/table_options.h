#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "radartrack/core/formats/columns/column_choice.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

enum class AzimuthSense : std::uint8_t { kClockwise, kAnticlockwise };

// The names used in flags, in the order of the enumerators.
inline constexpr auto kAzimuthSenseNames =
    std::to_array<std::string_view>({"clockwise", "anticlockwise"});

// What a table of plots, in CSV or JSON Lines, cannot say of itself.
struct TableOptions {
  std::vector<ColumnChoice> columns;
  std::optional<double> scan_period_s;  // Turns frame numbers into time.
  AzimuthSense azimuth = AzimuthSense::kClockwise;
  Axes axes = Axes::kEastNorth;
  bool keep_zeros = false;  // Whether rows at 0,0 are plots, however many there are.
  bool sort = false;        // Whether to sort the rows by time, even if the first are in order.
  // Whether the rows to come may be slow to arrive. OpenLog sets it.
  bool live = false;
  std::string_view name_of_rows;  // In the report, if the table was made from another format.
};

}  // namespace radartrack
