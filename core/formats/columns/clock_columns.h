#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

namespace radartrack {

// A time that is spread over neighbouring columns: hour, minute and second, perhaps after year,
// month and day.
struct ClockColumns {
  std::size_t first = 0;
  std::size_t hour = 0;

  bool dated() const { return first != hour; }
  std::size_t second() const { return hour + 2; }
  bool Holds(std::size_t column) const { return column >= first && column <= second(); }
};

std::optional<ClockColumns> FindClockColumns(std::span<const std::string> names);

}  // namespace radartrack
