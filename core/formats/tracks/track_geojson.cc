#include <utility>

#include "radartrack/core/formats/text/json_object.h"
#include "radartrack/core/formats/text/plot_words.h"
#include "radartrack/core/formats/text/times.h"
#include "radartrack/core/formats/tracks/path_writer.h"
#include "radartrack/core/formats/tracks/track_formats.h"
#include "radartrack/core/formats/tracks/update_table.h"

namespace radartrack {
namespace {

// A FeatureCollection with a line for each track.
class TrackGeoJsonWriter final : public PathWriter {
 public:
  TrackGeoJsonWriter(std::ostream& stream, std::function<void(std::string_view)> warn)
      : PathWriter("GeoJSON", std::move(warn)), out_(stream) {
    out_.Put(R"({"type":"FeatureCollection","features":[)");
  }

  void Flush() override { out_.Flush(); }

 private:
  void EndDocument() override { out_.Put("\n]}\n"); }

  void WritePath(const Path& path) override {
    out_.Put(paths_written() == 0 ? "\n" : ",\n");
    JsonObject feature(out_);
    feature.Text("type", "Feature");
    JsonObject properties(feature.Key("properties"));
    properties.Count("track_id", path.latest.track_id);
    properties.Text("status", Name(path.latest.status));
    properties.Number("start_time_s", path.points.front().time_s);
    properties.Number("end_time_s", path.points.back().time_s);
    if (path.latest.mode_a) properties.Text("mode_a", ModeAText(*path.latest.mode_a));
    if (path.latest.mode_s) properties.Text("mode_s", ModeSText(*path.latest.mode_s));
    properties.Text("callsign", path.latest.callsign);
    properties.Text("deletion_reason", Name(path.latest.deletion_reason));
    properties.Count("mmsi", path.latest.mmsi);
    properties.Text("target_flags", FlagWords(path.latest.flags));
    properties.Text("name", path.latest.name);
    WriteList(path, properties.Key("times_s"), [&](double time_s) { out_.PutExact(time_s); });
    if (IsUnixTime(path.points.front().time_s)) {
      WriteList(path, properties.Key("coordTimes"),
                [&](double time_s) { out_.Put('"' + IsoTime(time_s) + '"'); });
    }
    properties.Close();
    WriteGeometry(path, feature.Key("geometry"));
    feature.Close();
  }

  static void WriteList(const Path& path, TextBuffer& out, const auto& put_time) {
    for (const Point& point : path.points) {
      out.Put(&point == path.points.data() ? '[' : ',');
      put_time(point.time_s);
    }
    out.Put(']');
  }

  static void WriteGeometry(const Path& path, TextBuffer& out) {
    const std::vector<Point>& points = path.points;
    const bool line = points.size() > 1;
    const bool heights = path.HasHeights();
    JsonObject geometry(out);
    geometry.Text("type", line ? "LineString" : "Point");
    geometry.Key("coordinates").Put(line ? "[" : "");
    for (const Point& point : points) {
      out.Put(&point == points.data() ? "[" : ",[");
      out.PutFixed(point.longitude_deg, kLatitudeDecimals);
      out.Put(',');
      out.PutFixed(point.latitude_deg, kLatitudeDecimals);
      if (heights) {
        out.Put(',');
        out.PutFixed(*point.height_m, kMetreDecimals);
      }
      out.Put(']');
    }
    out.Put(line ? "]" : "");
    geometry.Close();
  }

  TextBuffer out_;
};

}  // namespace

std::unique_ptr<TrackWriter> MakeTrackGeoJsonWriter(std::ostream& stream,
                                                    std::function<void(std::string_view)> warn) {
  return std::make_unique<TrackGeoJsonWriter>(stream, std::move(warn));
}

}  // namespace radartrack
