#include "radartrack/core/smoothing/second_pass.h"

#include <algorithm>

namespace radartrack {
namespace {

// All that is in force, but for what describes the run rather than the sensor.
SensorConfig LearnedSensor(const SensorConfig& stated, const SensorStatus& status) {
  SensorConfig learned = status.config;
  // A moving sensor's last pose would be wrong at the start, and an unplaced one's would place it.
  learned.position_m = stated.position_m;
  learned.heading_deg = stated.heading_deg;
  if (stated.position_m || !status.frame.empty()) learned.site = stated.site;
  // The farthest plot so far is no limit of coverage.
  learned.max_range_m = stated.max_range_m;
  return learned;
}

std::function<void(const Notice&)> OnlyNotices(bool of_losses, const TrackerOutput& output) {
  return [of_losses, on_notice = output.on_notice](const Notice& notice) {
    const bool loss =
        notice.kind == Notice::Kind::kPlotDropped || notice.kind == Notice::Kind::kDegraded;
    if (on_notice && loss == of_losses) on_notice(notice);
  };
}

}  // namespace

SceneConfig LearnedConfig(const SceneConfig& stated, const SceneStatus& status) {
  SceneConfig learned = stated;
  // A stated class holds for the whole scene, so it is left open if the sensors' targets differ.
  if (std::ranges::none_of(status.sensors, [&](const SensorStatus& sensor) {
        return sensor.motion && sensor.motion != status.options.motion;
      }))
    learned.tracker.motion = status.options.motion;
  learned.tracker.discover_sensors =
      stated.tracker.discover_sensors.value_or(stated.sensors.empty());
  if (status.origin) learned.origin = status.origin;
  for (const SensorStatus& sensor : status.sensors) {
    auto listed = std::ranges::find(learned.sensors, sensor.config.id, &SensorConfig::id);
    if (listed == learned.sensors.end()) {
      listed = learned.sensors.insert(listed, {.id = sensor.config.id});
    }
    *listed = LearnedSensor(*listed, sensor);
  }
  // An estimate from a wild log may lie outside what a configuration can state.
  return Validate(learned) ? stated : learned;
}

void FirstPass::Observe(const Tracker& tracker) {
  constexpr std::uint64_t kInputsPerLook = 256;
  if (++inputs_ % kInputsPerLook == 0) Narrow(tracker.Status());
}

SceneConfig FirstPass::TakeLearned(const Tracker& tracker) {
  SceneStatus status = tracker.Status();
  Narrow(status);
  for (SensorStatus& sensor : status.sensors) {
    const Allowed& allowed = time_biases_[sensor.config.id];
    if (sensor.time_bias_s && allowed.least_s <= allowed.most_s) continue;
    const auto& listed = tracker.config().sensors;
    const auto stated = std::ranges::find(listed, sensor.config.id, &SensorConfig::id);
    sensor.config.time_bias_s = stated != listed.end() ? stated->time_bias_s : std::nullopt;
  }
  time_biases_.clear();
  return LearnedConfig(tracker.config(), status);
}

void FirstPass::Narrow(const SceneStatus& status) {
  for (const SensorStatus& sensor : status.sensors) {
    if (!sensor.time_bias_s) continue;
    // Wide, since early estimates are surer of themselves than they should be.
    const double margin_s = 5 * sensor.time_bias_s->sigma + 0.1;
    Allowed& allowed = time_biases_[sensor.config.id];
    allowed.least_s = std::max(allowed.least_s, sensor.time_bias_s->value - margin_s);
    allowed.most_s = std::min(allowed.most_s, sensor.time_bias_s->value + margin_s);
  }
}

TrackerOutput FirstPassOutput(const TrackerOutput& output) {
  return {.on_notice = OnlyNotices(false, output)};
}

TrackerOutput SecondPassOutput(TrackerOutput output) {
  output.on_notice = OnlyNotices(true, output);
  return output;
}

}  // namespace radartrack
