#pragma once

#include <cstdint>
#include <map>
#include <ostream>

#include "radartrack/core/formats/text/text_buffer.h"
#include "radartrack/core/tracking/track_update.h"

namespace radartrack {

// Writes a row for each track: when it is deleted, or at the end if it is still alive.
class SummaryCsvWriter {
 public:
  // `stream` must outlive the writer.
  explicit SummaryCsvWriter(std::ostream& stream);

  void Add(const TrackUpdate& update);
  // Must be called after the last update.
  void Finish();

 private:
  // Only updates with a plot count towards a track's span, path and speeds.
  struct Life {
    void AddHit(const TrackUpdate& update);

    TrackUpdate latest;
    double start_time_s = 0;
    double end_time_s = 0;
    std::uint64_t hits = 0;
    std::uint64_t plots = 0;
    std::uint64_t misses = 0;       // Between its first plot and its last.
    std::uint32_t open_misses = 0;  // Since its last plot.
    Vector2 mark_m;                 // The path is measured up to here.
    double past_mark_m = 0;
    double path_m = 0;
    double speed_sum_mps = 0;
    double min_speed_mps = 0;
    double max_speed_mps = 0;
    std::string frame;
  };

  void WriteRow(const Life& life);

  TextBuffer out_;
  std::map<std::uint64_t, Life> lives_;
};

}  // namespace radartrack
