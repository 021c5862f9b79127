#include "radartrack/core/formats/tracks/track_writer.h"

#include <utility>

#include "radartrack/core/formats/extension.h"
#include "radartrack/core/formats/tracks/track_formats.h"

namespace radartrack {

TrackFormat ChooseTrackFormat(std::optional<TrackFormat> stated, std::string_view path) {
  const std::string extension = FormatOfExtension(path);
  return stated.value_or(extension == "jsonl"     ? TrackFormat::kJsonLines
                         : extension == "geojson" ? TrackFormat::kGeoJson
                                                  : TrackFormat::kCsv);
}

std::unique_ptr<TrackWriter> MakeTrackWriter(TrackFormat format, std::ostream& stream,
                                             std::function<void(std::string_view)> warn) {
  if (format == TrackFormat::kCsv) return MakeTrackCsvWriter(stream);
  if (format == TrackFormat::kJsonLines) return MakeTrackJsonLinesWriter(stream);
  return MakeTrackGeoJsonWriter(stream, std::move(warn));
}

}  // namespace radartrack
