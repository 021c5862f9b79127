#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "radartrack/core/formats/columns/plot_layout.h"

namespace radartrack {

struct PositionKind {
  PlotField first;
  PlotField second;
  PlotFields extras;
};

// In order of preference: what the radar measured comes before what was derived from it.
inline constexpr PositionKind kPositionKinds[] = {
    {PlotField::kRange,
     PlotField::kAzimuth,
     {PlotField::kElevation, PlotField::kSigmaRange, PlotField::kSigmaAzimuth}},
    {PlotField::kX, PlotField::kY, {PlotField::kZ, PlotField::kFromSensor}},
    {PlotField::kLatitude, PlotField::kLongitude, {}},
};

// Narrows down the columns that could hold each field. Call its steps in this order.
class ColumnSelector {
 public:
  // What only the user can settle is added to `doubts`. Both must outlive the selector.
  ColumnSelector(std::span<const std::string> names, std::vector<std::string>& doubts)
      : names_(names), doubts_(doubts) {}

  void Gather(std::span<const ColumnChoice> choices);
  // A logger fills with zeros what it does not measure. Such a column gives way to another that
  // holds the same field, to frame numbers, or to another kind of position.
  void DropZeros(const TablePreview& table, PlotLayout& layout);
  // Failing a column of times, takes one of dates, a spread-out clock, or frame numbers.
  void KeepTime(bool has_scan_period, PlotLayout& layout);
  // Keeps the kinds of position that the user chose, or else the best. Later kinds stay too if
  // they have our own names, as they do in a file of mixed plots. False if there is none.
  bool KeepPositions();
  // Such words as "speed" and "name" are the target's own only in a table that has addresses.
  void KeepSelfDescription();
  // Without the sensor's own position beside it, a heading is the target's.
  void KeepPose();
  // Many tables have several measures of strength, or words under such a name.
  void KeepStrength(const TablePreview& table);

  std::optional<PlotColumn> Select(PlotField field);

  std::vector<PlotColumn>& Of(PlotField field) {
    return candidates_[static_cast<std::size_t>(field)];
  }

 private:
  bool KeepPair(PlotField first, PlotField second);
  bool IsWhole(const PositionKind& kind);
  bool IsChosen(const PositionKind& kind);
  bool IsOwn(PlotField field);

  std::span<const std::string> names_;
  std::vector<std::string>& doubts_;
  std::array<std::vector<PlotColumn>, kPlotFieldCount> candidates_;
  PlotFields chosen_;
};

}  // namespace radartrack
