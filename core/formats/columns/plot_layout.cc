#include "radartrack/core/formats/columns/plot_layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "radartrack/core/formats/columns/column_selector.h"
#include "radartrack/core/formats/columns/infer_units.h"
#include "radartrack/core/formats/text/csv_cells.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack {
namespace {

void NoteUnreadColumns(std::span<const std::string> names, PlotLayout& layout) {
  std::vector<std::string> unread(names.begin(), names.end());
  for (const auto& column : layout.columns) {
    if (column) unread[column->index].clear();
  }
  for (std::size_t index = 0; layout.clock && index < unread.size(); ++index) {
    if (layout.clock->Holds(index)) unread[index].clear();
  }
  std::erase(unread, "");
  if (unread.empty()) return;
  layout.notes.push_back(
      fmt::format("not read: {}; --column FIELD=COLUMN brings one in", QuotedList(unread)));
}

// Whether two of the first rows lie at exactly 0,0, unless those are all that a short table has.
bool RepeatsZeros(const TablePreview& table, const PlotLayout& layout) {
  constexpr std::size_t kRowsToSearch = 2000;
  int zeros = 0;
  bool others = false;
  for (std::size_t ahead = 0; ahead < kRowsToSearch && (zeros < 2 || !others); ++ahead) {
    const auto row = table.row(ahead);
    if (!row) return false;
    if (std::ranges::all_of(*row, &std::string::empty)) continue;
    const auto at_zero = [&](const PositionKind& kind) {
      const auto &first = layout[kind.first], &second = layout[kind.second];
      return first && second && IsZero((*row)[first->index]) && IsZero((*row)[second->index]);
    };
    const bool zero = std::ranges::any_of(kPositionKinds, at_zero);
    zeros += zero ? 1 : 0;
    others |= !zero;
  }
  return zeros >= 2;
}

}  // namespace

bool IsZero(std::string_view cell) {
  const std::string_view digits = cell.substr(0, cell.find_first_not_of("0123456789.,+-"));
  return !digits.empty() && digits.find_first_of("123456789") == std::string_view::npos &&
         cell.find(':') == std::string_view::npos;
}

bool IsPlotHeader(std::span<const std::string_view> names, std::span<const ColumnChoice> choices) {
  const std::vector<std::string> columns(names.begin(), names.end());
  if (RecogniseExport(columns) != nullptr) return true;
  PlotFields fields;
  for (const std::string_view name : names) {
    if (const auto meaning = RecogniseColumn(name)) fields.Add(meaning->field);
    for (const ColumnChoice& choice : choices) {
      if (!name.empty() && NormalName(name) == NormalName(choice.column) &&
          !NumberReader::IsNumber(name)) {
        fields.Add(choice.field);
      }
    }
  }
  const bool timed = fields.Has(PlotField::kTime) || fields.Has(PlotField::kDate) ||
                     fields.Has(PlotField::kFrame) || FindClockColumns(columns);
  return timed && std::ranges::any_of(kPositionKinds, [&](const PositionKind& kind) {
           return fields.Has(kind.first) && fields.Has(kind.second);
         });
}

PlotLayout FindPlotLayout(const TablePreview& table, std::span<const ColumnChoice> choices,
                          const TableOptions& options) {
  std::vector<std::string> doubts;
  ColumnSelector selector(table.names, doubts);
  const KnownExport* const known = RecogniseExport(table.names);
  selector.Gather(known != nullptr ? ChoicesOf(*known, table.names, choices) : choices);
  const bool choice_failed = !doubts.empty();
  PlotLayout layout;
  if (known != nullptr) {
    layout.quirks = known->quirks;
    layout.notes.push_back(
        fmt::format("the columns and their units are read as in {}", known->name));
  }
  if (!options.live) selector.DropZeros(table, layout);
  selector.KeepTime(options.scan_period_s.has_value(), layout);
  if (selector.Of(PlotField::kTime).empty() && !choice_failed) {
    doubts.push_back(fmt::format("there is no time among the columns {}: name it with {}",
                                 QuotedList(table.names), ColumnFlag(PlotField::kTime, "COLUMN")));
  }
  if (!selector.KeepPositions() && !choice_failed) {
    doubts.push_back(fmt::format(
        "there is no position among the columns {}: it needs range and azimuth, x and y, or "
        "latitude and longitude, named with flags such as {}",
        QuotedList(table.names), ColumnFlag(PlotField::kRange, "COLUMN", "km")));
  }
  selector.KeepSelfDescription();
  selector.KeepPose();
  selector.KeepStrength(table);

  for (const PlotFieldInfo& info : kPlotFields) {
    layout[info.field] = selector.Select(info.field);
  }
  if (layout[PlotField::kSensor] || !layout[PlotField::kSac] || !layout[PlotField::kSic]) {
    layout[PlotField::kSac] = layout[PlotField::kSic] = std::nullopt;
  }
  InferUnits(table, layout, doubts);

  if (doubts.size() == 1) throw FormatError(doubts.front());
  if (!doubts.empty()) {
    std::string message = "its columns need settling:";
    for (const std::string& doubt : doubts) message += "\n  " + doubt;
    throw FormatError(message);
  }
  layout.repeats_zeros = !options.live && !options.keep_zeros && RepeatsZeros(table, layout);
  if (known == nullptr) NoteUnreadColumns(table.names, layout);
  auto &latitude = layout[PlotField::kLatitude], &longitude = layout[PlotField::kLongitude];
  layout.joins_position = latitude && longitude && latitude->index == longitude->index;
  if (layout.joins_position) longitude->index = table.names.size();
  return layout;
}

std::string ColumnFlag(PlotField field, std::string_view column, std::string_view unit) {
  const bool colon = !unit.empty() || column.find(':') != std::string_view::npos;
  const std::string value =
      fmt::format("{}={}{}{}", InfoOf(field).name, column, colon ? ":" : "", unit);
  const bool plain = std::ranges::all_of(column, [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '-' || letter == '.';
  });
  if (plain) return "--column " + value;
  std::string flag = "--column '";
  for (const char letter : value) flag += letter == '\'' ? "'\\''" : std::string(1, letter);
  return flag + "'";
}

}  // namespace radartrack
