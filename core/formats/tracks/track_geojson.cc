#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "radartrack/core/formats/input_reader.h"
#include "radartrack/core/formats/text/json_object.h"
#include "radartrack/core/formats/text/plot_words.h"
#include "radartrack/core/formats/text/wording.h"
#include "radartrack/core/formats/tracks/track_formats.h"
#include "radartrack/core/formats/tracks/update_table.h"

namespace radartrack {
namespace {

// A longer track goes on in another feature, so that memory does not grow with the log.
constexpr std::size_t kMostPointsInFeature = 2000;

constexpr std::string_view kHowToPlaceTracks =
    "GeoJSON needs latitudes and longitudes: in a --config file, give each [[sensor]] a "
    "latitude_deg and a longitude_deg, or give the scene an [origin]";

// A FeatureCollection with a line for each track, written when the track ends.
class TrackGeoJsonWriter final : public TrackWriter {
 public:
  TrackGeoJsonWriter(std::ostream& stream, std::function<void(std::string_view)> warn)
      : out_(stream), warn_(std::move(warn)) {
    out_.Put(R"({"type":"FeatureCollection","features":[)");
  }

  void Write(const TrackUpdate& update) override {
    if (!update.geodetic) ++unplaced_updates_;
    // Lost and deleted tracks are off the picture, and their positions only predictions.
    const bool seen = update.status != TrackStatus::kLost && update.status != TrackStatus::kDeleted;
    if (seen && update.geodetic) Extend(paths_[update.track_id], update);

    const auto found = paths_.find(update.track_id);
    if (found == paths_.end()) return;
    found->second.latest = update;
    if (update.status == TrackStatus::kDeleted) {
      WriteFeature(found->second);
      paths_.erase(found);
    }
  }

  void Flush() override { out_.Flush(); }

  void Finish() override {
    for (const auto& [id, path] : paths_) WriteFeature(path);
    if (unplaced_updates_ > 0 && features_ == 0) throw FormatError(std::string(kHowToPlaceTracks));
    if (unplaced_updates_ > 0 && warn_) {
      warn_(fmt::format("{} left out. {}", Counted(unplaced_updates_, "updates were"),
                        kHowToPlaceTracks));
    }
    out_.Put("\n]}\n");
    Flush();
  }

 private:
  struct Point {
    double time_s;
    double longitude_deg;
    double latitude_deg;
    std::optional<double> height_m;
  };

  struct Path {
    std::vector<Point> points;
    TrackUpdate latest;
  };

  void Extend(Path& path, const TrackUpdate& update) {
    const Point point{update.time_s, update.geodetic->longitude_deg, update.geodetic->latitude_deg,
                      update.has_height ? std::optional(update.position_m.z) : std::nullopt};
    auto& points = path.points;
    const bool crosses_antimeridian =
        !points.empty() && std::abs(point.longitude_deg - points.back().longitude_deg) > 180;
    if (crosses_antimeridian || points.size() == kMostPointsInFeature) {
      WriteFeature(path);
      points.erase(points.begin(), points.end() - (crosses_antimeridian ? 0 : 1));
    }
    points.push_back(point);
  }

  void WriteFeature(const Path& path) {
    out_.Put(features_++ == 0 ? "\n" : ",\n");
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
    properties.Close();
    WriteGeometry(path.points, feature.Key("geometry"));
    feature.Close();
  }

  static void WriteGeometry(const std::vector<Point>& points, TextBuffer& out) {
    const bool line = points.size() > 1;
    const bool heights =
        std::ranges::all_of(points, [](const Point& point) { return point.height_m.has_value(); });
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
  std::function<void(std::string_view)> warn_;
  std::map<std::uint64_t, Path> paths_;
  std::uint64_t features_ = 0;
  std::uint64_t unplaced_updates_ = 0;
};

}  // namespace

std::unique_ptr<TrackWriter> MakeTrackGeoJsonWriter(std::ostream& stream,
                                                    std::function<void(std::string_view)> warn) {
  return std::make_unique<TrackGeoJsonWriter>(stream, std::move(warn));
}

}  // namespace radartrack
