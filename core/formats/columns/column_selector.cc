#include "radartrack/core/formats/columns/column_selector.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "radartrack/core/formats/text/csv_cells.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack {
namespace {

bool HasOwnName(PlotField field, std::string_view column) {
  // "TIME(s)" is no more ours than "TIME" is, although it normalises to "time_s".
  return column.size() == InfoOf(field).column.size() && NormalName(column) == InfoOf(field).column;
}

const Unit* UnitOfChoice(const ColumnChoice& choice, std::string_view name) {
  const Quantity quantity = InfoOf(choice.field).quantity;
  if (!choice.unit.empty()) return FindUnit(quantity, choice.unit);
  const auto meaning = RecogniseColumn(name);
  return meaning && InfoOf(meaning->field).quantity == quantity ? meaning->unit
                                                                : UnitAtEndOf(quantity, name);
}

bool IsFrameColumn(const PlotColumn& column) {
  const auto meaning = RecogniseColumn(column.name);
  return column.unit == nullptr && meaning && meaning->field == PlotField::kFrame;
}

// Whether the first rows have a cell in `column` that passes `test`.
bool AnyCell(const TablePreview& table, const PlotColumn& column, const auto& test) {
  constexpr std::size_t kRowsToSearch = 2000;
  for (std::size_t ahead = 0; ahead < kRowsToSearch; ++ahead) {
    const auto row = table.row(ahead);
    if (!row) break;
    if (const std::string& cell = (*row)[column.index]; !IsMissing(cell) && test(cell)) return true;
  }
  return false;
}

}  // namespace

void ColumnSelector::Gather(std::span<const ColumnChoice> choices) {
  std::vector<bool> taken(names_.size());
  for (const ColumnChoice& choice : choices) {
    chosen_.Add(choice.field);
    Of(choice.field).clear();
    if (choice.column.empty()) continue;
    if (const auto index = FindColumn(names_, choice.column)) {
      Of(choice.field) = {{*index, names_[*index], UnitOfChoice(choice, names_[*index])}};
      taken[*index] = true;
    } else {
      doubts_.push_back(fmt::format("--column names {}, but the columns are {}",
                                    Quoted(choice.column), QuotedList(names_)));
    }
  }
  const std::optional<ClockColumns> clock = FindClockColumns(names_);
  for (std::size_t index = 0; index < names_.size(); ++index) {
    const auto meaning = RecogniseColumn(names_[index]);
    if (!meaning || taken[index] || chosen_.Has(meaning->field)) continue;
    if (clock && clock->Holds(index)) continue;  // Such as a "y" that is the year.
    Of(meaning->field).push_back({index, names_[index], meaning->unit});
  }
}

void ColumnSelector::DropZeros(const TablePreview& table, PlotLayout& layout) {
  using enum PlotField;
  const auto has_value = [&](const PlotColumn& column) {
    return AnyCell(table, column, std::not_fn(IsZero));
  };
  const auto is_zeros = [&](const PlotColumn& column) {
    return !has_value(column) && AnyCell(table, column, IsZero);
  };
  const auto filled = [&](PlotField field) { return std::ranges::any_of(Of(field), has_value); };
  const auto drop = [&](PlotField field) {
    if (chosen_.Has(field)) return;
    std::erase_if(Of(field), [&](const PlotColumn& column) {
      if (!is_zeros(column)) return false;
      layout.notes.push_back(
          fmt::format("{} is all zero, and gives way to other columns", Quoted(column.name)));
      return true;
    });
  };
  for (const PlotFieldInfo& info : kPlotFields) {
    if (Of(info.field).size() > 1 && filled(info.field)) drop(info.field);
  }
  // The first frame of a large cloud may fill all the rows that are searched, and be at time 0.
  if (!Of(kFrame).empty() && !Of(kTime).empty() && !filled(kTime)) {
    std::string first;
    const auto differs = [&](const std::string& cell) {
      if (first.empty()) first = cell;
      return cell != first;
    };
    if (AnyCell(table, Of(kFrame).front(), differs)) drop(kTime);
  }
  // A target that is straight ahead has one zero in either kind of position.
  const auto filled_in = [&](const PositionKind& kind) {
    return IsWhole(kind) ? int{filled(kind.first)} + int{filled(kind.second)} : 0;
  };
  for (const PositionKind* kind = kPositionKinds; kind != std::end(kPositionKinds); ++kind) {
    const auto is_fuller = [&](const PositionKind& later) {
      return IsWhole(later) && filled_in(*kind) < 2 && filled_in(later) > filled_in(*kind);
    };
    if (IsWhole(*kind) && !IsChosen(*kind) &&
        std::any_of(kind + 1, std::end(kPositionKinds), is_fuller)) {
      drop(kind->first);
      drop(kind->second);
    }
  }
}

void ColumnSelector::KeepTime(bool has_scan_period, PlotLayout& layout) {
  using enum PlotField;
  std::vector<PlotColumn>& times = Of(kTime);
  std::vector<PlotColumn> frames = std::exchange(Of(kFrame), {});
  const bool frames_chosen = chosen_.Has(kFrame) && !frames.empty();
  if (times.empty() && !chosen_.Has(kTime) && !frames_chosen)
    layout.clock = FindClockColumns(names_);
  if (layout.clock) {
    const std::size_t second = layout.clock->second();
    times = {{second, names_[second], FindUnit(Quantity::kTime, "s")}};
    return;
  }
  if (times.empty() && !frames_chosen) std::swap(times, Of(kDate));
  layout.counts_frames = frames_chosen || (times.empty() && !frames.empty());
  if (layout.counts_frames) times = {frames.front()};
  if (has_scan_period && times.size() == 1 && IsFrameColumn(times[0])) layout.counts_frames = true;
  if (!layout.counts_frames) return;
  times[0].unit = FindUnit(Quantity::kTime, "s");
  if (has_scan_period) return;
  doubts_.push_back(
      fmt::format("{} counts frames: give the time from one to the next with --scan-period SECONDS",
                  Quoted(times[0].name)));
}

bool ColumnSelector::KeepPositions() {
  const bool any_chosen =
      std::ranges::any_of(kPositionKinds, [this](const auto& kind) { return IsChosen(kind); });
  bool found = false;
  for (const PositionKind& kind : kPositionKinds) {
    const bool wanted =
        any_chosen ? IsChosen(kind) : !found || (IsOwn(kind.first) && IsOwn(kind.second));
    if (wanted && IsWhole(kind)) {
      found = true;
      continue;
    }
    for (const PlotFieldInfo& info : kPlotFields) {
      if (info.field == kind.first || info.field == kind.second || kind.extras.Has(info.field)) {
        Of(info.field).clear();
      }
    }
  }
  return found;
}

void ColumnSelector::KeepSelfDescription() {
  using enum PlotField;
  const bool ships = !Of(kMmsi).empty();
  const bool addressed = ships || !Of(kModeS).empty() || !Of(kNonIcaoAddress).empty();
  for (const PlotField field : {kReportedSpeed, kReportedCourse, kName}) {
    std::vector<PlotColumn>& columns = Of(field);
    for (PlotColumn& column : columns) {
      if (column.unit != nullptr) continue;
      // A course is always in degrees, and a ship's speed in knots. An aircraft's speed may not be.
      if (field == kReportedCourse) column.unit = FindUnit(Quantity::kAngle, "deg");
      if (field == kReportedSpeed && ships) column.unit = FindUnit(Quantity::kSpeed, "kt");
    }
    if (chosen_.Has(field)) continue;
    const bool own = IsOwn(field) && (field != kName || ships);
    std::erase_if(columns, [&](const PlotColumn& column) {
      if (own) return !HasOwnName(field, column.name);
      return field == kName ? !ships : !addressed || column.unit == nullptr;
    });
    if (columns.size() > 1) columns.resize(1);
  }
  const bool has_speed = !Of(kReportedSpeed).empty();
  if (!has_speed && !chosen_.Has(kReportedCourse) && !IsOwn(kReportedCourse))
    Of(kReportedCourse).clear();
}

void ColumnSelector::KeepPose() {
  using enum PlotField;
  const bool flat = KeepPair(kOwnX, kOwnY);
  const bool placed = KeepPair(kOwnLatitude, kOwnLongitude) || flat;
  KeepPair(kOwnVx, kOwnVy);
  if (Of(kOwnCourse).empty() && Of(kHeading).empty()) Of(kOwnSpeed).clear();
  if (Of(kOwnSpeed).empty()) Of(kOwnCourse).clear();
  if (placed) return;
  for (const PlotField field : {kHeading, kOwnVx, kOwnVy, kOwnSpeed, kOwnCourse}) {
    if (chosen_.Has(field) && !Of(field).empty()) {
      doubts_.push_back(
          fmt::format("the {} needs the sensor's position too: own_x and own_y, or own_latitude "
                      "and own_longitude",
                      InfoOf(field).name));
    }
    Of(field).clear();
  }
}

void ColumnSelector::KeepStrength(const TablePreview& table) {
  std::vector<PlotColumn>& columns = Of(PlotField::kStrength);
  if (columns.empty() || chosen_.Has(PlotField::kStrength) || IsOwn(PlotField::kStrength)) return;
  if (const auto row = table.row(0)) {
    std::erase_if(columns, [&](const PlotColumn& column) {
      const std::string& cell = (*row)[column.index];
      return !IsMissing(cell) && cell.find_first_of("0123456789") == std::string::npos;
    });
  }
  if (columns.size() > 1) columns.resize(1);
}

std::optional<PlotColumn> ColumnSelector::Select(PlotField field) {
  std::vector<PlotColumn>& columns = Of(field);
  if (IsOwn(field)) {
    std::erase_if(columns, [&](const auto& column) { return !HasOwnName(field, column.name); });
  }
  if (columns.size() == 1) return columns.front();
  if (columns.size() > 1) {
    const bool same = NormalName(columns[0].name) == NormalName(columns[1].name);
    const auto flag = [&](const PlotColumn& column) {
      return ColumnFlag(field, same ? std::to_string(column.index + 1) : column.name);
    };
    doubts_.push_back(fmt::format("both {} and {} could be the {}: choose with {} or {}",
                                  Quoted(columns[0].name), Quoted(columns[1].name),
                                  InfoOf(field).name, flag(columns[0]), flag(columns[1])));
  }
  return std::nullopt;
}

bool ColumnSelector::KeepPair(PlotField first, PlotField second) {
  if (IsWhole({first, second})) return true;
  Of(first).clear();
  Of(second).clear();
  return false;
}

bool ColumnSelector::IsWhole(const PositionKind& kind) {
  return !Of(kind.first).empty() && !Of(kind.second).empty();
}

bool ColumnSelector::IsChosen(const PositionKind& kind) {
  return IsWhole(kind) && (chosen_.Has(kind.first) || chosen_.Has(kind.second));
}

bool ColumnSelector::IsOwn(PlotField field) {
  return std::ranges::any_of(Of(field),
                             [&](const auto& column) { return HasOwnName(field, column.name); });
}

}  // namespace radartrack
