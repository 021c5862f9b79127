#include "radartrack/core/formats/asterix/encoding/track_history.h"

namespace radartrack::asterix {
namespace {

// A plot that does not say how it was measured is judged by the track's codes.
PlotSource LikelySource(const TrackUpdate& update) {
  if (update.plot_source != PlotSource::kUnknown) return update.plot_source;
  if (update.mode_s) return PlotSource::kModeS;
  return update.mode_a ? PlotSource::kSecondary : PlotSource::kPrimary;
}

}  // namespace

void TrackHistory::Add(const TrackUpdate& update) {
  using enum PlotSource;
  latest = update;
  const double time_s = update.time_s;
  if (!first_s) first_s = time_s;
  if (!update.plot) return;

  source = LikelySource(update);
  if (source == kPrimary || source == kCombined || source == kModeSCombined) primary_s = time_s;
  if (source == kSecondary || source == kCombined) secondary_s = time_s;
  if (source == kModeS || source == kModeSCombined) mode_s_s = time_s;
  if (source == kAdsB) ads_b_s = time_s;
  if (source == kMultilateration) multilateration_s = time_s;
  if (source != kPrimary) transponder_s = time_s;
  if (source != kPrimary || !IsFresh(transponder_s)) spi = update.flags.spi;
  if (update.plot_altitude_m) {
    level_s = time_s;
    level_m = *update.plot_altitude_m;
  }
  if (update.sensor != sensor) {
    sensor = update.sensor;
    other_sensor_s = sensor_s;
  }
  sensor_s = time_s;
}

}  // namespace radartrack::asterix
