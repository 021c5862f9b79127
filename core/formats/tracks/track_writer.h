#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <ostream>
#include <string_view>

#include "radartrack/core/tracking/track_update.h"

namespace radartrack {

enum class TrackFormat : std::uint8_t { kCsv, kJsonLines, kGeoJson, kKml };

// The names used in flags, in the order of the enumerators.
inline constexpr auto kTrackFormatNames =
    std::to_array<std::string_view>({"csv", "jsonl", "geojson", "kml"});

// `stated` if there is one, or else the format that the extension of `path` names, or else CSV.
// Throws FormatError if that extension is of another well-known format.
TrackFormat ChooseTrackFormat(std::optional<TrackFormat> stated, std::string_view path);

// Writes track updates. The bytes depend on the updates alone, not on when they are flushed.
class TrackWriter {
 public:
  virtual ~TrackWriter() = default;

  virtual void Write(const TrackUpdate& update) = 0;
  // Hands on what is buffered, and flushes the stream.
  virtual void Flush() = 0;
  // Ends the document, and flushes. Throws FormatError if the format could hold no update.
  virtual void Finish() { Flush(); }
};

// `stream` must outlive the writer. `warn` hears of updates that the format cannot hold: GeoJSON
// and KML need a latitude and a longitude.
std::unique_ptr<TrackWriter> MakeTrackWriter(TrackFormat format, std::ostream& stream,
                                             std::function<void(std::string_view)> warn = {});
// CSV or JSON Lines, with only the columns that a brief update has.
std::unique_ptr<TrackWriter> MakeBriefWriter(TrackFormat format, std::ostream& stream);

}  // namespace radartrack
