#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "radartrack/clients/python/engine/native/columns.h"
#include "radartrack/clients/python/engine/native/inputs.h"
#include "radartrack/core/tracking/tables/plot_table.h"

namespace radartrack::engine {

// A table of plots has a column for each field, and after those one for each flag.
inline constexpr std::size_t kPlotColumnCount = kPlotFieldCount + std::size(kFlagNames);
constexpr std::size_t ColumnOf(PlotField field) { return static_cast<std::size_t>(field); }

struct PlotColumn {
  std::string name;  // That of the field in the client's Plot.
  std::size_t index = 0;
  bool is_text = false;
};

// The columns that a plot can fill, in the order in which Python is given them.
const std::vector<PlotColumn>& PlotColumns();

// Calls `visit(index, info, value)` for each column that the plot's kind of position allows.
void ForEachPlotCell(auto& plot, auto visit) {
  ForEachPlotValue(plot, [&]<typename Value>(const PlotFieldInfo& info, Value& value) {
    if constexpr (std::is_same_v<std::remove_const_t<Value>, TargetFlags>) {
      std::size_t index = kPlotFieldCount;
      for (const auto& [name, flag] : kFlagNames)
        visit(index++, PlotFieldInfo{.member = name}, value.*flag);
    } else {
      visit(ColumnOf(info.field), info, value);
    }
  });
}

// The columns that some plot has a value in.
nb::dict ColumnsOf(const StoredInputs& stored);

}  // namespace radartrack::engine
