#include "radartrack/core/formats/tracks/event_writer.h"

#include "radartrack/core/formats/tracks/csv_row.h"
#include "radartrack/core/formats/tracks/event_table.h"

namespace radartrack {

EventWriter::EventWriter(std::ostream& stream, bool as_json) : out_(stream) {
  if (as_json) return;
  CsvHeading heading{out_};
  ForEachEventColumn({}, heading);
  out_.Put('\n');
  csv_columns_ = heading.columns;
}

void EventWriter::Write(const SceneEvent& event) {
  if (csv_columns_ > 0) {
    CsvRow row(out_, csv_columns_);
    ForEachEventColumn(event, row);
    return row.End();
  }
  JsonObject json(out_);
  ForEachEventColumn(event, json);
  json.Close();
  out_.Put('\n');
}

}  // namespace radartrack
