#include <fmt/core.h>

#include <utility>

#include "radartrack/core/formats/text/plot_words.h"
#include "radartrack/core/formats/text/printable.h"
#include "radartrack/core/formats/text/text_buffer.h"
#include "radartrack/core/formats/text/times.h"
#include "radartrack/core/formats/tracks/path_writer.h"
#include "radartrack/core/formats/tracks/track_formats.h"

namespace radartrack {
namespace {

std::string XmlText(std::string_view text) {
  std::string escaped;
  for (const char letter : EscapeControls(text, false)) {
    escaped += letter == '&'   ? "&amp;"
               : letter == '<' ? "&lt;"
               : letter == '>' ? "&gt;"
                               : std::string(1, letter);
  }
  return escaped;
}

// A placemark for each track, with a gx:Track that Google Earth's time slider plays.
class TrackKmlWriter final : public PathWriter {
 public:
  TrackKmlWriter(std::ostream& stream, std::function<void(std::string_view)> warn)
      : PathWriter("KML", warn), out_(stream), warn_(std::move(warn)) {
    out_.Put(R"(<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">
<Document>
<name>radartrack</name>
<Style id="track"><LineStyle><color>ff00d7ff</color><width>2</width></LineStyle></Style>
)");
  }

  void Flush() override { out_.Flush(); }

 private:
  void EndDocument() override { out_.Put("</Document>\n</kml>\n"); }

  void WritePath(const Path& path) override {
    if (paths_written() == 0 && !IsUnixTime(path.points.front().time_s) && warn_) {
      warn_("the log has no date, so the KML's times start in 1970; --date gives it one");
    }
    const TrackUpdate& track = path.latest;
    const std::string name = !track.name.empty()       ? track.name
                             : !track.callsign.empty() ? track.callsign
                                                       : fmt::format("Track {}", track.track_id);
    out_.Put(
        fmt::format("<Placemark>\n<name>{}</name>\n<styleUrl>#track</styleUrl>\n", XmlText(name)));
    out_.Put("<ExtendedData>\n");
    WriteDatum("track_id", std::to_string(track.track_id));
    WriteDatum("status", Name(track.status));
    WriteDatum("target_class", ClassName(track));
    if (track.mode_a) WriteDatum("mode_a", ModeAText(*track.mode_a));
    if (track.mode_s) WriteDatum("mode_s", ModeSText(*track.mode_s));
    if (track.mmsi) WriteDatum("mmsi", std::to_string(*track.mmsi));
    WriteDatum("deletion_reason", Name(track.deletion_reason));
    const bool heights = path.HasHeights();
    out_.Put(fmt::format("</ExtendedData>\n<gx:Track>\n<altitudeMode>{}</altitudeMode>\n",
                         heights ? "absolute" : "clampToGround"));
    for (const Point& point : path.points)
      out_.Put(fmt::format("<when>{}</when>\n", IsoTime(point.time_s)));
    for (const Point& point : path.points) {
      out_.Put(fmt::format("<gx:coord>{:.8f} {:.8f} {:.1f}</gx:coord>\n", point.longitude_deg,
                           point.latitude_deg, heights ? point.height_m.value_or(0) : 0));
    }
    out_.Put("</gx:Track>\n</Placemark>\n");
  }

  void WriteDatum(std::string_view name, std::string_view value) {
    if (value.empty()) return;
    out_.Put(fmt::format("<Data name=\"{}\"><value>{}</value></Data>\n", name, value));
  }

  TextBuffer out_;
  std::function<void(std::string_view)> warn_;
};

}  // namespace

std::unique_ptr<TrackWriter> MakeTrackKmlWriter(std::ostream& stream,
                                                std::function<void(std::string_view)> warn) {
  return std::make_unique<TrackKmlWriter>(stream, std::move(warn));
}

}  // namespace radartrack
