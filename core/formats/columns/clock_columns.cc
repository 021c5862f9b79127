#include "radartrack/core/formats/columns/clock_columns.h"

#include <array>
#include <string_view>

#include "radartrack/core/formats/text/csv_cells.h"

namespace radartrack {
namespace {

// Each column's names, with a space on either side. Only their order tells month from minute.
using ColumnRun = std::array<std::string_view, 3>;
constexpr ColumnRun kDateRun = {" y yy yyyy yr year ", " m mm mo mon month ", " d dd day "};
constexpr ColumnRun kTimeRun = {" h hh hr hour hours ", " m mm min minute minutes ",
                                " s ss sec second seconds "};

bool BeginsWithRun(std::span<const std::string> names, const ColumnRun& run) {
  for (std::size_t i = 0; i < run.size(); ++i) {
    if (run[i].find(" " + NormalName(names[i]) + " ") == std::string_view::npos) return false;
  }
  return true;
}

}  // namespace

std::optional<ClockColumns> FindClockColumns(std::span<const std::string> names) {
  for (std::size_t hour = 0; hour + kTimeRun.size() <= names.size(); ++hour) {
    if (!BeginsWithRun(names.subspan(hour), kTimeRun)) continue;
    const bool dated =
        hour >= kDateRun.size() && BeginsWithRun(names.subspan(hour - kDateRun.size()), kDateRun);
    return ClockColumns{dated ? hour - kDateRun.size() : hour, hour};
  }
  return std::nullopt;
}

}  // namespace radartrack
