#include "radartrack/core/formats/tracks/track_writer.h"

#include <utility>

#include "radartrack/core/formats/extension.h"
#include "radartrack/core/formats/tracks/track_formats.h"

namespace radartrack {

TrackFormat ChooseTrackFormat(std::optional<TrackFormat> stated, std::string_view path) {
  return stated ? *stated : static_cast<TrackFormat>(FormatOfExtension(path, kTrackFormatNames));
}

std::unique_ptr<TrackWriter> MakeTrackWriter(TrackFormat format, std::ostream& stream,
                                             std::function<void(std::string_view)> warn) {
  if (format == TrackFormat::kCsv) return MakeTrackCsvWriter(stream);
  if (format == TrackFormat::kJsonLines) return MakeTrackJsonLinesWriter(stream);
  if (format == TrackFormat::kKml) return MakeTrackKmlWriter(stream, std::move(warn));
  return MakeTrackGeoJsonWriter(stream, std::move(warn));
}

}  // namespace radartrack
