#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/core/formats/columns/table_options.h"
#include "radartrack/core/formats/input_reader.h"
#include "radartrack/core/formats/plots/row_finisher.h"

namespace radartrack {

// Tells from its first plots whether a table is kept in some other order than that of time. A table
// in order of arrival is not, though a sensor may trail in it, or its clock may restart.
class OrderJudge {
 public:
  // Returns whether it wants to see more plots.
  bool Add(const Plot& plot);
  // How the table is ordered, in words for the user, or empty if it need not be sorted.
  std::string_view Verdict() const;

 private:
  struct Step {
    double seconds;  // From the sensor's plot before.
    bool changes_target;
  };
  struct Previous {
    double time_s;
    std::uint64_t target;
  };

  std::map<std::string, Previous> previous_;  // By sensor.
  std::vector<Step> steps_;
  bool dated_reports_ = true;  // Every plot has an address, a latitude and a Unix time.
};

// Gives a table's rows as they come, or sorted by time if they need it.
class RowSorter {
 public:
  using Pose = std::optional<RowFinisher::RowPose>;

  // `report` must outlive the sorter.
  RowSorter(const TableOptions& options, ReadReport& report);

  // `read()` puts the table's next row into `input` and `pose`, or returns false at its end.
  bool Next(Input& input, Pose& pose, const auto& read) {
    if (rows_.empty()) {
      if (state_ == State::kPassing) return read();
      bool more = true;
      while ((more = read()) && Hold(input, pose)) {
      }
      EndPart(more);
    }
    return Release(input, pose);
  }

 private:
  enum class State : std::uint8_t { kJudging, kSorting, kPassing };
  struct Row {
    double time_s;
    Input input;
    std::unique_ptr<RowFinisher::RowPose> pose;
  };

  // Returns whether to read on before any row is given.
  bool Hold(Input& input, Pose& pose);
  void Judge();
  void EndPart(bool more);
  bool Release(Input& input, Pose& pose);

  State state_;
  ReadReport& report_;
  OrderJudge judge_;
  std::deque<Row> rows_;
  std::vector<std::uint32_t> order_;  // Of the rows still to be given, with the next one last.
};

}  // namespace radartrack
