#include "radartrack/core/tracking/internal/loop/sensor_directory.h"
#include <fmt/core.h>
#include <algorithm>
#include <utility>
#include "radartrack/core/tracking/internal/support/text.h"

namespace radartrack {
namespace {

// So few are compared one by one in less time than it takes to look one up.
constexpr std::size_t kUsualSensors = 8;

bool Discovers(const SceneConfig& config) {
  return config.tracker.discover_sensors.value_or(config.sensors.empty());
}

SensorConfig WithDefaultScan(SensorConfig sensor, const SceneConfig& config) {
  if (!sensor.scan_period_s) sensor.scan_period_s = config.tracker.scan_period_s;
  return sensor;
}

}  // namespace

std::vector<KnownSensor> SensorDirectory::List(const SceneConfig& config) {
  std::vector<KnownSensor> rest = std::exchange(sensors_, {});
  const auto keep = [&](auto known, const SensorConfig& given) {
    sensors_.push_back(known == rest.end() ? KnownSensor{} : std::move(*known));
    sensors_.back().survey.Reconfigure(WithDefaultScan(given, config));
    if (known != rest.end()) rest.erase(known);
  };
  for (const SensorConfig& given : config.sensors)
    keep(std::ranges::find(rest, given.id, &KnownSensor::id), given);
  while (Discovers(config) && !rest.empty() && sensors_.size() < config.tracker.max_sensors) {
    keep(rest.begin(), {.id = rest.front().id()});
  }
  Index();
  return rest;
}

void SensorDirectory::Index() {
  index_of_.clear();
  for (const KnownSensor& sensor : sensors_) index_of_.emplace(sensor.id(), RankOf(sensor));
}

KnownSensor* SensorDirectory::Find(const std::string& id, const SceneConfig& config,
                                   std::optional<Rejection>& rejection) {
  for (KnownSensor& sensor : all().first(std::min(sensors_.size(), kUsualSensors))) {
    if (SameText(sensor.id(), id)) return &sensor;
  }
  return LookUp(id, config, rejection);
}

KnownSensor* SensorDirectory::LookUp(const std::string& id, const SceneConfig& config,
                                     std::optional<Rejection>& rejection) {
  if (const auto found = index_of_.find(id); found != index_of_.end())
    return &sensors_[found->second];
  if (id.empty() && config.sensors.size() == 1) return sensors_.data();

  if (id.size() > kMaxNameBytes) {
    rejection = {Rejection::Cause::kInvalidValue,
                 fmt::format("sensor has {} bytes, but the limit is {}", id.size(), kMaxNameBytes)};
  } else if (!Discovers(config)) {
    rejection = {Rejection::Cause::kUnknownSensor,
                 fmt::format("unknown sensor \"{}\": list it as a [[sensor]], or set "
                             "tracker.discover_sensors",
                             id)};
  } else if (sensors_.size() >= config.tracker.max_sensors) {
    rejection = {Rejection::Cause::kTooManySensors,
                 fmt::format("sensor \"{}\" is one too many: tracker.max_sensors is {}", id,
                             config.tracker.max_sensors)};
  } else {
    index_of_.emplace(id, sensors_.size());
    return &sensors_.emplace_back(KnownSensor{SensorSurvey(WithDefaultScan({.id = id}, config))});
  }
  return nullptr;
}

}  // namespace radartrack
