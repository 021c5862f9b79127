#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/formats/columns/clock_columns.h"
#include "radartrack/core/formats/columns/column_choice.h"
#include "radartrack/core/formats/columns/column_names.h"
#include "radartrack/core/formats/columns/known_exports.h"
#include "radartrack/core/formats/columns/table_options.h"
#include "radartrack/core/formats/text/numbers.h"
#include "radartrack/core/formats/text/times.h"

namespace radartrack {

struct PlotColumn {
  std::size_t index = 0;
  std::string name;
  const Unit* unit = nullptr;  // Null for text.
};

// Where a table holds each field of a plot, and in what unit.
struct PlotLayout {
  std::array<std::optional<PlotColumn>, kPlotFieldCount> columns;
  DateOrder date_order = DateOrder::kUnstated;
  bool names_guarded = false;  // By an apostrophe, where a spreadsheet would run them.
  // What was assumed or left unread, for the user to hear.
  std::vector<std::string> notes;
  std::optional<ClockColumns> clock;  // If set, the time column is its last.
  bool counts_frames = false;         // The time column holds frame numbers.
  bool repeats_zeros = false;         // Several of the first rows lie at 0,0.
  // One cell holds "latitude,longitude". The longitude's index is then one past the last column.
  bool joins_position = false;
  ExportQuirks quirks;

  std::optional<PlotColumn>& operator[](PlotField field) {
    return columns[static_cast<std::size_t>(field)];
  }
  const std::optional<PlotColumn>& operator[](PlotField field) const {
    return columns[static_cast<std::size_t>(field)];
  }
};

// A table's column names, and a look at its first rows.
struct TablePreview {
  std::span<const std::string> names;
  // The cells of the row that `ahead` others precede, one for each name, or nothing at the end.
  std::function<std::optional<std::vector<std::string>>(std::size_t ahead)> row;
  NumberReader& numbers;
};

// Whether a cell holds the number 0, whatever exponent or unit follows.
bool IsZero(std::string_view cell);

// Whether `names` has a time and one kind of position.
bool IsPlotHeader(std::span<const std::string_view> names, std::span<const ColumnChoice> choices);

// Settles the layout from the user's choices, a known export's, the names and the first values, in
// that order. Where these leave doubt, throws a FormatError that names each such column and the
// flag that settles it.
PlotLayout FindPlotLayout(const TablePreview& table, std::span<const ColumnChoice> choices,
                          const TableOptions& options = {});

// The flag that would settle a column, ready for a shell: "--column range=RHO:nm".
std::string ColumnFlag(PlotField field, std::string_view column, std::string_view unit = {});

}  // namespace radartrack
