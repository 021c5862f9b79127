#include "radartrack/clients/cli/reports/starting_scene.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "radartrack/core/tracking/tracker.h"

namespace radartrack::cli {
namespace {

using Key = std::optional<double> SensorConfig::*;

// Those that bear on plots like `sample`.
std::vector<Key> LearnedKeys(const Plot& sample) {
  std::vector<Key> keys = {&SensorConfig::detection_probability};
  if (std::holds_alternative<PolarPosition>(sample.position)) {
    keys.insert(keys.end(), {&SensorConfig::sigma_range_m, &SensorConfig::sigma_azimuth_deg});
  } else {
    keys.push_back(&SensorConfig::sigma_position_m);
  }
  if (sample.range_rate_mps) keys.push_back(&SensorConfig::sigma_range_rate_mps);
  return keys;
}

// What a tracker that has learned nothing assumes of the sensor.
SensorConfig DefaultsOf(const SensorConfig& stated, std::optional<Motion> motion,
                        const Plot& sample) {
  Tracker novice({.tracker = {.motion = motion}, .sensors = {stated}}, {});
  novice.Add(sample);
  novice.Add(EndOfLog{});
  return novice.Status().sensors.front().config;
}

void FillInSensor(const SensorConfig& learned, std::optional<Motion> motion, const Plot& sample,
                  SensorConfig& sensor) {
  const auto fill = [&](Key key) {
    const std::optional<double>& value = learned.*key;
    if (!(sensor.*key) && value) sensor.*key = std::stod(fmt::format("{:.4g}", *value));
  };
  if (!sensor.position_m) sensor.site = learned.site;
  sensor.rotating = learned.rotating;
  fill(&SensorConfig::scan_period_s);
  const SensorConfig defaults = DefaultsOf(sensor, motion, sample);
  for (const Key key : LearnedKeys(sample)) {
    if (learned.*key != defaults.*key) fill(key);
  }
  // A log without a large target does not show that none will come.
  if (learned.grouping == true) sensor.grouping = true;
}

}  // namespace

SceneConfig StartingScene(SceneConfig scene, const SceneStatus& status,
                          const std::map<std::string, Plot>& samples) {
  // With no track, the motion is only a first guess. Several sensors may each watch another class.
  if (status.counters.tracks_total > 0 && status.sensors.size() == 1)
    scene.tracker.motion = status.options.motion;
  for (const SensorStatus& sensor : status.sensors) {
    const std::string& id = sensor.config.id;
    auto listed = std::ranges::find(scene.sensors, id, &SensorConfig::id);
    if (listed == scene.sensors.end()) listed = scene.sensors.insert(listed, {.id = id});
    if (const auto sample = samples.find(id); sample != samples.end()) {
      FillInSensor(sensor.config, status.options.motion, sample->second, *listed);
    }
  }
  return scene;
}

}  // namespace radartrack::cli
