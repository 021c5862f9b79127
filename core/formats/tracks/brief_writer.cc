#include <algorithm>
#include <array>

#include "radartrack/core/formats/tracks/csv_row.h"
#include "radartrack/core/formats/tracks/track_writer.h"
#include "radartrack/core/formats/tracks/update_table.h"

namespace radartrack {
namespace {

constexpr auto kBriefColumns = std::to_array<std::string_view>(
    {"time_s", "track_id", "status",       "x_m",           "y_m",       "z_m",        "vx_mps",
     "vy_mps", "vz_mps",   "latitude_deg", "longitude_deg", "speed_mps", "course_deg", "mode_a",
     "mode_s", "callsign", "frame",        "reason",        "mmsi",      "name",       "labels"});

// Passes the brief columns on to `row`.
template <typename Row>
struct BriefRow {
  static bool Has(std::string_view name) { return std::ranges::count(kBriefColumns, name) > 0; }

  void Number(const char* name, std::optional<double> value, int decimals) {
    if (Has(name)) row.Number(name, value, decimals);
  }
  void Count(const char* name, std::optional<std::uint64_t> count) {
    if (Has(name)) row.Count(name, count);
  }
  void Text(const char* name, std::string_view text) {
    if (Has(name)) row.Text(name, text);
  }
  TextBuffer& Key(std::string_view name)
    requires std::is_same_v<Row, JsonObject>
  {
    return row.Key(name);
  }

  Row& row;
};

template <typename Row>
void ForEachBriefColumn(const TrackUpdate& update, Row& row) {
  BriefRow<Row> brief{row};
  ForEachUpdateColumn(update, brief);
}

class BriefWriter final : public TrackWriter {
 public:
  BriefWriter(bool json, std::ostream& stream) : json_(json), out_(stream) {
    if (json) return;
    CsvHeading heading{out_};
    ForEachBriefColumn({}, heading);
    out_.Put('\n');
  }

  void Write(const TrackUpdate& update) override {
    if (json_) {
      JsonObject object(out_);
      ForEachBriefColumn(update, object);
      object.Close();
      out_.Put('\n');
    } else {
      CsvRow row(out_, kBriefColumns.size());
      ForEachBriefColumn(update, row);
      row.End();
    }
  }

  void Flush() override { out_.Flush(); }

 private:
  bool json_;
  TextBuffer out_;
};

}  // namespace

std::unique_ptr<TrackWriter> MakeBriefWriter(TrackFormat format, std::ostream& stream) {
  return std::make_unique<BriefWriter>(format == TrackFormat::kJsonLines, stream);
}

}  // namespace radartrack
