#include "radartrack/core/formats/columns/infer_units.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "radartrack/core/formats/text/wording.h"

namespace radartrack {
namespace {

constexpr std::size_t kRowsToInferFrom = 2000;

// A field with no unit takes that of its leader, which is the second of each pair.
constexpr std::pair<PlotField, PlotField> kFollowers[] = {
    {PlotField::kY, PlotField::kX},
    {PlotField::kZ, PlotField::kX},
    {PlotField::kSigmaPosition, PlotField::kX},
    {PlotField::kSigmaRange, PlotField::kRange},
    {PlotField::kElevation, PlotField::kAzimuth},
    {PlotField::kSigmaAzimuth, PlotField::kAzimuth},
    {PlotField::kOwnX, PlotField::kX},
    {PlotField::kOwnY, PlotField::kOwnX},
    {PlotField::kOwnVy, PlotField::kOwnVx},
    {PlotField::kHeading, PlotField::kAzimuth},
    {PlotField::kOwnCourse, PlotField::kHeading},
};

class UnitInference {
 public:
  UnitInference(const TablePreview& table, PlotLayout& layout, std::vector<std::string>& doubts)
      : table_(table), layout_(layout), doubts_(doubts) {}

  void Run() {
    using enum PlotField;
    InferDateOrder();
    if (Lacks(kTime)) InferTimeUnit();
    InferLength(kRange, kRange);
    InferLength(kX, kY);
    InferLength(kOwnX, kOwnY);
    for (const PlotField field : {kAzimuth, kHeading, kOwnCourse}) InferAngle(field);
    Follow(kX, kY);
    for (const auto& [field, leader] : kFollowers) Follow(field, leader);
    for (const PlotField field : {kLatitude, kLongitude, kOwnLatitude, kOwnLongitude}) {
      if (Lacks(field)) Give(field, "deg");
    }
    if (Lacks(kStrength)) Give(kStrength, "db");
    for (const PlotFieldInfo& info : kPlotFields) {
      if (info.quantity != Quantity::kText && Lacks(info.field) && !WillFollow(info.field)) {
        Doubt(info);
      }
    }
  }

 private:
  bool Lacks(PlotField field) const { return layout_[field] && layout_[field]->unit == nullptr; }

  void Give(PlotField field, std::string_view unit) {
    layout_[field]->unit = FindUnit(InfoOf(field).quantity, unit);
  }

  void Assume(PlotField field, std::string_view unit, std::string_view other) {
    Give(field, unit);
    const std::string& name = layout_[field]->name;
    layout_.notes.push_back(
        fmt::format("{} has no unit, and is read in {}; if wrong, give one, as in {}", Quoted(name),
                    unit, ColumnFlag(field, name, other)));
  }

  void Follow(PlotField field, PlotField leader) {
    if (Lacks(field) && layout_[leader]) layout_[field]->unit = layout_[leader]->unit;
  }

  // Whether settling another field's unit will settle this one's.
  bool WillFollow(PlotField field) const {
    return std::ranges::any_of(
        kFollowers, [&](const auto& pair) { return pair.first == field && Lacks(pair.second); });
  }

  void Doubt(const PlotFieldInfo& info) {
    const std::string& name = layout_[info.field]->name;
    const std::string_view example = info.field == PlotField::kAltitude  ? "ft"
                                     : info.field == PlotField::kRange   ? "nm"
                                     : info.quantity == Quantity::kTime  ? "ms"
                                     : info.quantity == Quantity::kAngle ? "deg"
                                     : info.quantity == Quantity::kSpeed ? "mps"
                                                                         : "m";
    doubts_.push_back(fmt::format("the unit of {} is unclear: give it, as in {} (units: {})",
                                  Quoted(name), ColumnFlag(info.field, name, example),
                                  ListUnits(info.quantity)));
  }

  // Whether `settles` holds for one of the field's first cells. It looks no further than that one.
  template <typename Test>
  bool AnyCell(PlotField field, const Test& settles) const {
    for (std::size_t ahead = 0; layout_[field] && ahead < kRowsToInferFrom; ++ahead) {
      const auto row = table_.row(ahead);
      if (!row) break;
      if (settles((*row)[layout_[field]->index])) return true;
    }
    return false;
  }

  bool AnyBeyond(PlotField field, double size) const {
    return AnyCell(field, [&](const std::string& cell) {
      return std::abs(table_.numbers.Read(cell).value_or(0)) > size;
    });
  }

  // No radar sees a thousand kilometres or miles, so such a distance is in metres.
  void InferLength(PlotField field, PlotField partner) {
    if (Lacks(field) && Lacks(partner) && (AnyBeyond(field, 1000) || AnyBeyond(partner, 1000))) {
      Assume(field, "m", "ft");
    }
  }

  void InferAngle(PlotField field) {
    constexpr double kBeyondRadians = 7;
    if (Lacks(field) && AnyBeyond(field, kBeyondRadians)) Assume(field, "deg", "mil");
  }

  // Unix times of these decades show their unit by their size.
  void InferTimeUnit() {
    std::optional<double> first;
    AnyCell(PlotField::kTime, [&](const std::string& cell) {
      first = table_.numbers.Read(cell);
      return first || cell.find(':') != std::string::npos;
    });
    if (!first || (IsUnixTime(*first) && *first < 5e9)) return Give(PlotField::kTime, "s");
    if (!IsUnixTime(*first)) return Assume(PlotField::kTime, "s", "ms");
    for (const std::string_view name : {"ms", "us", "ns"}) {
      const double time_s = *first / FindUnit(Quantity::kTime, name)->divisor;
      if (time_s >= 5e8 && time_s < 5e9) Assume(PlotField::kTime, name, "s");
    }
  }

  void InferDateOrder() {
    const std::optional<PlotColumn>& time = layout_[PlotField::kTime];
    if (!time || layout_.counts_frames) return;
    if (const Unit* unit = time->unit; unit && (unit->name == "dmy" || unit->name == "mdy")) {
      layout_.date_order = unit->name == "dmy" ? DateOrder::kDayFirst : DateOrder::kMonthFirst;
      return;
    }
    std::string doubtful;
    const PlotField dated = layout_[PlotField::kDate] ? PlotField::kDate : PlotField::kTime;
    const bool settled = AnyCell(dated, [&](const std::string& cell) {
      const std::string date = cell.substr(0, cell.find_first_of("Tt _,"));
      const auto day_first = ParseDate(date, DateOrder::kDayFirst);
      const auto month_first = ParseDate(date, DateOrder::kMonthFirst);
      if (day_first.has_value() != month_first.has_value()) {
        layout_.date_order = day_first ? DateOrder::kDayFirst : DateOrder::kMonthFirst;
        return true;
      }
      if (day_first != month_first && doubtful.empty()) doubtful = date;
      return doubtful.empty() && !cell.empty();
    });
    if (settled || doubtful.empty()) return;
    doubts_.push_back(
        fmt::format("the date {} in {} may have its day or its month first: choose with {} or {}",
                    Quoted(doubtful), Quoted(layout_[dated]->name),
                    ColumnFlag(PlotField::kTime, time->name, "dmy"),
                    ColumnFlag(PlotField::kTime, time->name, "mdy")));
  }

  const TablePreview& table_;
  PlotLayout& layout_;
  std::vector<std::string>& doubts_;
};

}  // namespace

void InferUnits(const TablePreview& table, PlotLayout& layout, std::vector<std::string>& doubts) {
  UnitInference(table, layout, doubts).Run();
}

}  // namespace radartrack
