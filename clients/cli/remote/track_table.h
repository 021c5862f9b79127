#pragma once

#include <ostream>
#include <span>
#include <string>
#include <string_view>

#include "radartrack/core/tracking/track_update.h"

namespace radartrack::cli {

// Shows one picture after another on standard output, as a table for people. On a terminal each
// replaces the one before and is cut to fit; elsewhere each is written whole, if it has changed.
class TrackTable {
 public:
  // `stream` leads to standard output. With `redraw` false, a terminal is treated as a file is.
  TrackTable(std::ostream& stream, bool redraw);

  bool redraws() const { return redraws_; }
  void Show(std::string_view title, std::span<const TrackUpdate> tracks);

 private:
  std::ostream& stream_;
  bool redraws_;
  std::string shown_;
};

}  // namespace radartrack::cli
