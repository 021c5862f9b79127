#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "radartrack/core/formats/tracks/track_writer.h"

namespace radartrack {

// The base of the formats that draw each track as a line on the Earth, when the track has ended.
class PathWriter : public TrackWriter {
 public:
  void Write(const TrackUpdate& update) final;
  void Finish() final;

 protected:
  struct Point {
    double time_s;
    double longitude_deg;
    double latitude_deg;
    std::optional<double> height_m;
  };

  struct Path {
    bool HasHeights() const;

    std::vector<Point> points;
    TrackUpdate latest;
  };

  // `format` is its name in messages.
  PathWriter(std::string_view format, std::function<void(std::string_view)> warn)
      : format_(format), warn_(std::move(warn)) {}

  std::uint64_t paths_written() const { return paths_written_; }

 private:
  virtual void WritePath(const Path& path) = 0;
  virtual void EndDocument() = 0;

  void Extend(Path& path, const TrackUpdate& update);
  void Emit(const Path& path);

  std::string_view format_;
  std::function<void(std::string_view)> warn_;
  std::map<std::uint64_t, Path> paths_;
  std::uint64_t paths_written_ = 0;
  std::uint64_t unplaced_updates_ = 0;
};

}  // namespace radartrack
