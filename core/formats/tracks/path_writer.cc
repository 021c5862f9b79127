#include "radartrack/core/formats/tracks/path_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "radartrack/core/formats/input_reader.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack {

bool PathWriter::Path::HasHeights() const {
  return std::ranges::all_of(points, [](const Point& point) { return point.height_m.has_value(); });
}

void PathWriter::Write(const TrackUpdate& update) {
  if (!update.geodetic) ++unplaced_updates_;
  // Lost and deleted tracks are off the picture, and their positions only predictions.
  const bool seen = update.status != TrackStatus::kLost && update.status != TrackStatus::kDeleted;
  if (seen && update.geodetic) Extend(paths_[update.track_id], update);

  const auto found = paths_.find(update.track_id);
  if (found == paths_.end()) return;
  found->second.latest = update;
  if (update.status == TrackStatus::kDeleted) {
    Emit(found->second);
    paths_.erase(found);
  }
}

void PathWriter::Finish() {
  for (const auto& [id, path] : paths_) Emit(path);
  const std::string how_to_place = fmt::format(
      "{} needs latitudes and longitudes: in a --config file, give each [[sensor]] a latitude_deg "
      "and a longitude_deg, or give the scene an [origin]",
      format_);
  if (unplaced_updates_ > 0 && paths_written_ == 0) throw FormatError(how_to_place);
  if (unplaced_updates_ > 0 && warn_) {
    warn_(fmt::format("{} left out. {}", Counted(unplaced_updates_, "updates were"), how_to_place));
  }
  EndDocument();
  Flush();
}

void PathWriter::Extend(Path& path, const TrackUpdate& update) {
  // A longer track goes on in another path, so that memory does not grow with the log.
  constexpr std::size_t kMostPointsInPath = 2000;
  const Point point{update.time_s, update.geodetic->longitude_deg, update.geodetic->latitude_deg,
                    update.has_height ? std::optional(update.position_m.z) : std::nullopt};
  auto& points = path.points;
  const bool crosses_antimeridian =
      !points.empty() && std::abs(point.longitude_deg - points.back().longitude_deg) > 180;
  if (crosses_antimeridian || points.size() == kMostPointsInPath) {
    Emit(path);
    points.erase(points.begin(), points.end() - (crosses_antimeridian ? 0 : 1));
  }
  points.push_back(point);
}

void PathWriter::Emit(const Path& path) {
  WritePath(path);
  ++paths_written_;
}

}  // namespace radartrack
