#include <utility>

#include "radartrack/core/formats/tracks/csv_row.h"
#include "radartrack/core/formats/tracks/track_formats.h"
#include "radartrack/core/formats/tracks/update_table.h"

namespace radartrack {
namespace {

class TrackCsvWriter final : public TrackWriter {
 public:
  explicit TrackCsvWriter(std::ostream& stream) : out_(stream) {
    CsvHeading heading{out_};
    ForEachUpdateColumn({}, heading);
    out_.Put('\n');
    columns_ = heading.columns;
  }

  [[gnu::flatten]] void Write(const TrackUpdate& update) override {
    CsvRow row(out_, columns_);
    ForEachUpdateColumn(update, row);
    row.End();
  }

  void Flush() override { out_.Flush(); }

 private:
  TextBuffer out_;
  std::size_t columns_ = 0;
};

}  // namespace

std::unique_ptr<TrackWriter> MakeTrackCsvWriter(std::ostream& stream) {
  return std::make_unique<TrackCsvWriter>(stream);
}

}  // namespace radartrack
