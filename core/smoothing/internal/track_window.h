#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "radartrack/core/smoothing/internal/track_rows.h"

namespace radartrack::smoothing {

// The recent rows of one track. Plots far ahead say next to nothing of where a target is now, so a
// long track is smoothed in overlapping windows, and its memory is bounded.
//
// The functions add the updates that have become final to `done`, in time order.
class TrackWindow {
 public:
  using Updates = std::vector<TrackUpdate>;

  // Takes any update but a deletion.
  void Add(Row row, const std::optional<LocalFrame>& map, Updates& done);

  // Takes over the plots of `twin`, which the tracker has found to be the same target. Returns
  // false, and changes nothing, if either has gone too far for that, or they were once apart.
  bool Absorb(const TrackWindow& twin);

  // Ends the track at its last plot, with `deletion` if there is one.
  void End(const TrackUpdate* deletion, const std::optional<LocalFrame>& map, Updates& done);

  // No update that is still to come is earlier than this.
  double pending_from_s() const;

  // Whether the track has an address, and by `time_s` has been lost for too long to guess its path.
  bool Lapsed(double time_s) const;

 private:
  void EndBeforeMove(const std::optional<LocalFrame>& map, Updates& done);
  void BridgeGapTo(double time_s);
  void Settle(std::size_t end, const std::optional<LocalFrame>& map, Updates& done);

  std::uint64_t id_ = 0;
  std::vector<Row> rows_;
  std::size_t settled_ = 0;  // How many of them are done, and kept for the sake of the next ones.
  bool confirmed_ = false;
};

}  // namespace radartrack::smoothing
