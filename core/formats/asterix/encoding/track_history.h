#pragma once

#include <optional>
#include <string>

#include "radartrack/core/tracking/track_update.h"

namespace radartrack::asterix {

// What CAT062 says of a track that one update does not: when each kind of sensor last saw it.
struct TrackHistory {
  // A sensor that has not seen the track for this long no longer counts. It is over a turn of the
  // slowest radars.
  static constexpr double kFreshS = 15;

  // Give it each of the track's updates.
  void Add(const TrackUpdate& update);

  bool IsFresh(std::optional<double> time_s) const {
    return time_s && latest.time_s - *time_s <= kFreshS;
  }

  TrackUpdate latest;
  std::optional<double> first_s;
  // The time of the last plot of each kind.
  std::optional<double> primary_s;
  std::optional<double> secondary_s;
  std::optional<double> mode_s_s;
  std::optional<double> ads_b_s;
  std::optional<double> multilateration_s;
  std::optional<double> transponder_s;  // Of any but primary radar.
  std::optional<double> level_s;
  double level_m = 0;                        // The last altitude that was reported.
  PlotSource source = PlotSource::kUnknown;  // Of the last plot.
  bool spi = false;                          // In the last plot that could have had it.
  std::string sensor;                        // Of the last plot.
  std::optional<double> sensor_s;
  std::optional<double> other_sensor_s;  // Of the last plot from any other.
};

}  // namespace radartrack::asterix
