#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <string_view>

#include "radartrack/core/formats/columns/plot_layout.h"
#include "radartrack/core/formats/plots/row_clock.h"
#include "radartrack/core/formats/plots/row_finisher.h"
#include "radartrack/core/formats/plots/row_order.h"
#include "radartrack/core/tracking/input.h"

namespace radartrack {

// A row that gives no input. The message names the column, the value and the rule.
class BadRow : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Makes plots of a table's rows, given in file order so that times of day run on past midnight.
class PlotRowReader {
 public:
  // `date` is the day of times that have none. `numbers` and `report` must outlive the reader.
  PlotRowReader(std::optional<std::chrono::sys_days> date, NumberReader& numbers,
                ReadReport& report, const TableOptions& options = {});

  void SetLayout(PlotLayout layout);
  const PlotLayout& layout() const { return layout_; }

  // Gives the table's next input. `read_row()` moves on to the next row that gives one, and puts
  // that into `input`, by Read if it is a plot. It returns false at the end of the table.
  bool Next(Input& input, const auto& read_row) {
    if (finisher_.TakeWaiting(input)) return true;
    while (sorter_.Next(input, pose_, read_row)) {
      if (!std::holds_alternative<Plot>(input) || finisher_.Finish(input, pose_)) return true;
    }
    return false;
  }

  // Makes `input` the row's plot, or throws BadRow. Null if the row holds no plot by design. A code
  // that cannot be read is reported as a loss at `line`, and the plot is kept without it.
  Plot* Read(std::span<const std::string_view> cells, std::uint64_t line, Input& input);

 private:
  std::string_view Cell(PlotField field) const {
    return layout_[field] ? cells_[layout_[field]->index] : std::string_view();
  }
  [[noreturn]] void Refuse(PlotField field, std::string_view rule) const;
  [[gnu::always_inline]] bool Has(PlotField field) const {
    return layout_[field] && !IsMissing(Cell(field));
  }
  // Not finite if the cell is no number.
  double Measure(PlotField field);
  [[gnu::noinline]] double MeasureWithUnit(std::string_view cell, Quantity quantity);
  // ADS-B software writes "ground" for the altitude of an aircraft that has landed.
  static bool IsOnGround(std::string_view cell) {
    return cell.size() == 6 && cell.back() > '9' && NormalName(cell) == "ground";
  }
  double Required(PlotField field);
  double ReadTime();
  double ReadClockColumns(const ClockColumns& columns);
  double OnItsDay(double time_s, bool wraps);
  void SplitPosition();
  bool LacksPosition();
  void ApplyQuirks(Plot& plot) const;
  void ReadPose(const Plot& plot);
  void ReadPosition(Plot& plot);

  // Each of these reads a field's cell into a member of that type.
  void ReadCell(PlotField field, double& value) { value = Required(field); }
  [[gnu::always_inline]] void ReadCell(PlotField field, std::optional<double>& value) {
    value.reset();
    if (!Has(field)) return;
    using enum PlotField;
    if (field == kStrength || field == kReportedSpeed || field == kReportedCourse) {
      value = DetailIn(field);
    } else if (field != kAltitude || !IsOnGround(Cell(field))) {
      value = Required(field);
    }
  }
  template <std::integral Code>
  [[gnu::always_inline]] void ReadCell(PlotField field, std::optional<Code>& code) {
    code.reset();
    if (Has(field)) code = CodeIn(field);
  }
  void ReadCell(PlotField field, std::string& name) const;
  void ReadCell(PlotField field, bool& value) const { value = Has(field) && ReadBoolean(field); }
  void ReadCell(PlotField field, PlotSource& source) {
    source = Has(field) ? SourceIn(field) : PlotSource::kUnknown;
  }
  void ReadCell(PlotField field, TargetFlags& flags) {
    flags = Has(field) ? FlagsIn(field) : TargetFlags();
  }

  std::optional<std::uint32_t> CodeIn(PlotField field);
  std::optional<double> DetailIn(PlotField field);
  PlotSource SourceIn(PlotField field);
  TargetFlags FlagsIn(PlotField field);
  bool ReadBoolean(PlotField field) const;
  void LoseCell(PlotField field, std::string_view rule);

  PlotLayout layout_;
  double first_midnight_s_;
  NumberReader& numbers_;
  ReadReport& report_;
  std::span<const std::string_view> cells_;
  std::vector<std::string_view> split_cells_;
  std::uint64_t line_ = 0;
  std::optional<double> scan_period_s_;
  RowClock clock_;
  RowSorter sorter_;
  RowFinisher finisher_;
  std::optional<RowFinisher::RowPose> pose_;  // Of the row that was just read.
};

}  // namespace radartrack
