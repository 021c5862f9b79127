#include "radartrack/clients/python/engine/native/plot_columns.h"

#include <cmath>

namespace radartrack::engine {
namespace {

// A flag that is clear and a source that is unknown have no value.
template <typename Value>
double NumberOf(const Value& value) {
  if constexpr (std::is_same_v<Value, bool> || std::is_enum_v<Value>) {
    return value == Value() ? kNoValue : static_cast<int>(value);
  } else {
    return OrNoValue(std::optional(value));
  }
}

}  // namespace

const std::vector<PlotColumn>& PlotColumns() {
  static const auto kColumns = [] {
    std::vector<PlotColumn> columns;
    ForEachPlotRow([&]<typename... Members>(const PlotFieldInfo& info, Members...) {
      if (info.field == PlotField::kFlags) {
        std::size_t index = kPlotFieldCount;
        for (const auto& [name, flag] : kFlagNames) columns.push_back({std::string(name), index++});
      } else if (sizeof...(Members) > 0) {
        columns.push_back({std::string(info.member), ColumnOf(info.field),
                           (std::is_same_v<Members, std::string Plot::*> || ...)});
      }
    });
    return columns;
  }();
  return kColumns;
}

nb::dict ColumnsOf(const StoredInputs& stored) {
  std::array<std::vector<double>, kPlotColumnCount> numbers;
  std::array<TextColumn, kPlotColumnCount> texts;
  std::size_t plots = 0;
  {
    const nb::gil_scoped_release unlocked;
    for (const Input& input : stored.inputs) {
      const auto* plot = std::get_if<Plot>(&input);
      if (plot == nullptr) continue;
      ForEachPlotCell(*plot, [&]<typename Value>(std::size_t i, const auto&, const Value& value) {
        if constexpr (std::is_same_v<Value, std::string>) {
          texts[i].Add(value);
        } else if (const double number = NumberOf(value); !std::isnan(number)) {
          if (numbers[i].empty()) numbers[i].assign(stored.size(), kNoValue);
          numbers[i][plots] = number;
        }
      });
      ++plots;
    }
  }
  nb::dict columns;
  for (const auto& [name, i, is_text] : PlotColumns()) {
    if (texts[i].has_text()) {
      columns[name.c_str()] = std::move(texts[i]).Take();
    } else if (i == ColumnOf(PlotField::kTime) || !numbers[i].empty()) {
      numbers[i].resize(plots);
      columns[name.c_str()] = ToArray(std::move(numbers[i]));
    }
  }
  return columns;
}

}  // namespace radartrack::engine
