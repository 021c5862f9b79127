#pragma once

#include "radartrack/core/formats/tracks/track_writer.h"

// What MakeTrackWriter chooses from.
namespace radartrack {

std::unique_ptr<TrackWriter> MakeTrackCsvWriter(std::ostream& stream);
std::unique_ptr<TrackWriter> MakeTrackJsonLinesWriter(std::ostream& stream);
std::unique_ptr<TrackWriter> MakeTrackGeoJsonWriter(std::ostream& stream,
                                                    std::function<void(std::string_view)> warn);
std::unique_ptr<TrackWriter> MakeTrackKmlWriter(std::ostream& stream,
                                                std::function<void(std::string_view)> warn);

}  // namespace radartrack
