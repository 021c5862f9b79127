#pragma once

#include <ostream>

#include "radartrack/core/formats/text/text_buffer.h"
#include "radartrack/core/tracking/fate.h"

namespace radartrack {

// Writes a row for each plot: its fate, its track and the reason.
class AssignmentCsvWriter {
 public:
  // `stream` must outlive the writer.
  explicit AssignmentCsvWriter(std::ostream& stream);

  void Write(const PlotFate& plot);
  // Must be called after the last row.
  void Flush() { out_.Flush(); }

 private:
  TextBuffer out_;
};

}  // namespace radartrack
