#include "radartrack/core/formats/tracks/assignment_csv.h"

namespace radartrack {

AssignmentCsvWriter::AssignmentCsvWriter(std::ostream& stream) : out_(stream) {
  out_.Put("plot,time_s,sensor,fate,track_id,reason\n");
}

void AssignmentCsvWriter::Write(const PlotFate& plot) {
  out_.PutCount(plot.plot);
  out_.Put(',');
  out_.PutExact(plot.time_s);
  out_.Put(',');
  out_.PutCsvText(plot.sensor);
  out_.Put(',');
  out_.Put(Name(plot.fate));
  out_.Put(',');
  if (plot.track_id) out_.PutCount(*plot.track_id);
  out_.Put(',');
  out_.PutCsvText(plot.reason);
  out_.Put('\n');
}

}  // namespace radartrack
