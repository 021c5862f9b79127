#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_map>

#include "radartrack/core/formats/columns/table_options.h"
#include "radartrack/core/formats/input_reader.h"
#include "radartrack/core/formats/plots/own_motion.h"

namespace radartrack {

// Turns what a row says into the tracker's inputs: it leaves out empty slots, changes the table's
// axes to ours, and puts a moving sensor's pose before its plot.
class RowFinisher {
 public:
  // A row's pose, and whether its velocity was given.
  struct RowPose {
    SensorPose pose;
    bool has_velocity = false;
  };

  // `report` must outlive this.
  RowFinisher(const TableOptions& options, ReadReport& report)
      : options_(options), report_(report) {}

  // From now on even the first row at 0,0 is an empty slot.
  void ExpectZeros() { zero_seen_ = other_seen_ = true; }
  // From now on a row with the address and the time of an earlier one is a stale repeat of it.
  void ExpectRepeats() { expects_repeats_ = true; }

  // `input` holds the row's plot, and becomes the row's first input. False if it gives none.
  bool Finish(Input& input, std::optional<RowPose>& row_pose);
  // Gives the plot that has waited behind its pose, if there is one.
  bool TakeWaiting(Input& input);

 private:
  bool IsEmptySlot(const Plot& plot);
  bool IsRepeat(const Plot& plot);
  void ChangeAxes(Plot& plot) const;

  TableOptions options_;
  ReadReport& report_;
  bool zero_seen_ = false;
  bool other_seen_ = false;
  bool expects_repeats_ = false;
  std::unordered_map<std::uint32_t, double> last_time_s_;  // Of each address.
  std::map<std::string, OwnMotion> motions_;
  std::optional<Plot> waiting_;
};

}  // namespace radartrack
