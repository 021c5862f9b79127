#include "radartrack/core/formats/columns/column_choice.h"

#include <fmt/core.h>

#include "radartrack/core/formats/columns/column_names.h"
#include "radartrack/core/formats/input_reader.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack {

ColumnChoice ParseColumnChoice(std::string_view text) {
  const std::size_t equals = text.find('=');
  const auto meaning = RecogniseColumn(text.substr(0, equals));
  if (equals == std::string_view::npos || !meaning) {
    std::string fields;
    for (const PlotFieldInfo& info : kPlotFields) {
      if (!info.name.empty()) fields.append(fields.empty() ? "" : ", ").append(info.name);
    }
    throw FormatError(fmt::format("{} is not FIELD=COLUMN[:UNIT], where FIELD is one of {}",
                                  Quoted(text), fields));
  }

  const std::string_view rest = text.substr(equals + 1);
  const std::size_t colon = rest.rfind(':');
  ColumnChoice choice{meaning->field, std::string(rest.substr(0, colon))};
  if (meaning->unit != nullptr) choice.unit = meaning->unit->name;  // As in range_m=RHO.
  if (colon == std::string_view::npos || colon + 1 == rest.size()) return choice;

  choice.unit = rest.substr(colon + 1);
  const PlotFieldInfo& info = InfoOf(choice.field);
  if (FindUnit(info.quantity, choice.unit) == nullptr) {
    const std::string units = ListUnits(info.quantity);
    throw FormatError(fmt::format("{} is not a unit of {}, which takes {}", Quoted(choice.unit),
                                  info.name, units.empty() ? "none" : units));
  }
  return choice;
}

}  // namespace radartrack
