#include "radartrack/proto/conversion.h"
#include "radartrack/proto/fields.h"

namespace radartrack {

using FateMap = google::protobuf::Map<std::string, std::uint64_t>;

static void ToProto(const FateCounts& counts, FateMap& map) {
  map.clear();
  for (std::size_t i = 0; i < kFateNames.size(); ++i) {
    if (counts.counts[i] > 0) map[std::string(kFateNames[i])] = counts.counts[i];
  }
}

static FateCounts FromProto(const FateMap& map) {
  FateCounts counts;
  for (std::size_t i = 0; i < kFateNames.size(); ++i) {
    const auto entry = map.find(std::string(kFateNames[i]));
    if (entry != map.end()) counts.counts[i] = entry->second;
  }
  return counts;
}

static void ToProto(const SceneCounters& counters, v1::SceneCounters& message) {
  message.set_plots_accepted(counters.plots_accepted);
  message.set_plots_rejected(counters.plots_rejected);
  message.set_plots_late(counters.plots_late);
  message.set_tracks_tentative(counters.tracks_tentative);
  message.set_tracks_confirmed(counters.tracks_confirmed);
  message.set_tracks_coasting(counters.tracks_coasting);
  message.set_tracks_lost(counters.tracks_lost);
  message.set_tracks_total(counters.tracks_total);
  message.set_clock_jumps(counters.clock_jumps);
  message.set_plots_degraded(counters.plots_degraded);
  message.set_mean_normalised_innovation_squared(counters.mean_normalised_innovation_squared);
  ToProto(counters.plots_by_fate, *message.mutable_plots_by_fate());
  ToProto(counters.tracks_withheld, *message.mutable_tracks_withheld());
  ToProto(counters.tracks_merged, *message.mutable_tracks_merged());
}

static SceneCounters FromProto(const v1::SceneCounters& message) {
  return {
      .plots_accepted = message.plots_accepted(),
      .plots_rejected = message.plots_rejected(),
      .plots_late = message.plots_late(),
      .tracks_tentative = message.tracks_tentative(),
      .tracks_confirmed = message.tracks_confirmed(),
      .tracks_coasting = message.tracks_coasting(),
      .tracks_lost = message.tracks_lost(),
      .tracks_total = message.tracks_total(),
      .clock_jumps = message.clock_jumps(),
      .plots_degraded = message.plots_degraded(),
      .mean_normalised_innovation_squared = message.mean_normalised_innovation_squared(),
      .plots_by_fate = FromProto(message.plots_by_fate()),
      .tracks_withheld = FromProto(message.tracks_withheld()),
      .tracks_merged = FromProto(message.tracks_merged()),
  };
}

static void ToProto(const BiasEstimate& estimate, v1::BiasEstimate& message) {
  message.set_value(estimate.value);
  message.set_sigma(estimate.sigma);
}

static BiasEstimate FromProto(const v1::BiasEstimate& message) {
  return {.value = message.value(), .sigma = message.sigma()};
}

static void ToProto(const SensorStatus& sensor, v1::SensorStatus& message) {
  ToProto(sensor.config, *message.mutable_config());
  message.set_state(EnumToProto<v1::SensorState>(sensor.state));
  message.set_frame(ToProtoText(sensor.frame));
  message.set_plots(sensor.plots);
  if (sensor.last_time_s) message.set_last_time_s(*sensor.last_time_s);
  message.set_lag_s(sensor.lag_s);
  message.set_clock_offset_s(sensor.clock_offset_s);
  message.set_plots_late(sensor.plots_late);
  message.set_plots_dropped(sensor.plots_dropped);
  message.set_plots_suppressed(sensor.plots_suppressed);
  if (sensor.range_bias_m) ToProto(*sensor.range_bias_m, *message.mutable_range_bias_m());
  if (sensor.azimuth_bias_deg)
    ToProto(*sensor.azimuth_bias_deg, *message.mutable_azimuth_bias_deg());
  if (sensor.time_bias_s) ToProto(*sensor.time_bias_s, *message.mutable_time_bias_s());
}

static SensorStatus FromProto(const v1::SensorStatus& message) {
  return {
      .config = FromProto(message.config()),
      .frame = message.frame(),
      .state = EnumFromProto<SensorState>(message.state(), v1::SensorState_MAX)
                   .value_or(SensorState::kWaiting),
      .plots = message.plots(),
      .last_time_s = ValueIf(message.has_last_time_s(), message.last_time_s()),
      .lag_s = message.lag_s(),
      .clock_offset_s = message.clock_offset_s(),
      .plots_late = message.plots_late(),
      .plots_dropped = message.plots_dropped(),
      .plots_suppressed = message.plots_suppressed(),
      .range_bias_m = ValueIf(message.has_range_bias_m(), FromProto(message.range_bias_m())),
      .azimuth_bias_deg =
          ValueIf(message.has_azimuth_bias_deg(), FromProto(message.azimuth_bias_deg())),
      .time_bias_s = ValueIf(message.has_time_bias_s(), FromProto(message.time_bias_s())),
  };
}

void ToProto(const SceneStatus& status, v1::SceneStatus& message) {
  message.Clear();
  if (status.time_s) message.set_time_s(*status.time_s);
  ToProto(status.options, *message.mutable_options());
  if (status.origin) ToProto(*status.origin, *message.mutable_origin());
  ToProto(status.counters, *message.mutable_counters());
  for (const SensorStatus& sensor : status.sensors) ToProto(sensor, *message.add_sensors());
  message.set_wait_s(status.wait_s);
}

SceneStatus FromProto(const v1::SceneStatus& message) {
  SceneStatus status{
      .time_s = ValueIf(message.has_time_s(), message.time_s()),
      .options = FromProto(message.options()),
      .origin = ValueIf(message.has_origin(), FromProto(message.origin())),
      .counters = FromProto(message.counters()),
      .wait_s = message.wait_s(),
  };
  for (const auto& sensor : message.sensors()) status.sensors.push_back(FromProto(sensor));
  return status;
}

}  // namespace radartrack
