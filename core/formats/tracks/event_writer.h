#pragma once

#include <ostream>

#include "radartrack/core/formats/text/text_buffer.h"
#include "radartrack/core/tracking/event.h"

namespace radartrack {

// Writes a row of CSV, or a line of JSON, for each event.
class EventWriter {
 public:
  // `stream` must outlive the writer.
  explicit EventWriter(std::ostream& stream, bool as_json = false);

  void Write(const SceneEvent& event);
  // Must be called after the last event.
  void Flush() { out_.Flush(); }

 private:
  TextBuffer out_;
  std::size_t csv_columns_ = 0;  // None in JSON.
};

}  // namespace radartrack
