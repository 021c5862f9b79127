#include "radartrack/core/formats/tracks/picture_geojson.h"

#include <sstream>

#include "radartrack/core/formats/tracks/update_table.h"

namespace radartrack {

std::string PictureGeoJson(std::span<const TrackUpdate> tracks) {
  std::ostringstream text;
  TextBuffer out(text);
  out.Put(R"({"type":"FeatureCollection","features":[)");
  for (const TrackUpdate& track : tracks) {
    out.Put(&track == tracks.data() ? "\n" : ",\n");
    JsonObject feature(out);
    feature.Text("type", "Feature");
    feature.Count("id", track.track_id);
    JsonObject properties(feature.Key("properties"));
    ForEachUpdateColumn(track, properties);
    properties.Close();
    if (track.geodetic) {
      feature.Key("geometry").Put(R"({"type":"Point","coordinates":[)");
      out.PutFixed(track.geodetic->longitude_deg, kLatitudeDecimals);
      out.Put(',');
      out.PutFixed(track.geodetic->latitude_deg, kLatitudeDecimals);
      out.Put("]}");
    } else {
      feature.Key("geometry").Put("null");
    }
    feature.Close();
  }
  out.Put("\n]}\n");
  out.Flush();
  return std::move(text).str();
}

}  // namespace radartrack
