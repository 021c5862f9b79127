#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>
#include "radartrack/core/tracking/internal/loop/networks.h"

namespace radartrack {

class SceneTracker;

// A sensor that is listed, or has been heard.
struct KnownSensor {
  const std::string& id() const { return survey.config().id; }

  SensorSurvey survey;
  std::optional<SensorIndex> index;  // Once it has joined a network.
  std::uint64_t plots = 0;
  std::optional<SensorPose> pose;  // The latest before its first plot.
  double first_plot_s = 0;
  std::optional<Motion> announced;  // What a notice has said that it watches.
  bool ticked = false;              // It has promised that it has no plots so far.
};

// A scene's sensors by their ids: the listed ones in their order, and then the discovered.
class SensorDirectory {
 public:
  // Lists `config`'s sensors, and keeps what is known of each. Returns those that it has no room
  // for.
  std::vector<KnownSensor> List(const SceneConfig& config);
  // Null if there is no such sensor and it cannot be added; `rejection` then says why.
  KnownSensor* Find(const std::string& id, const SceneConfig& config,
                    std::optional<Rejection>& rejection);
  KnownSensor& At(const std::string& id) { return sensors_[index_of_.at(id)]; }

  std::span<KnownSensor> all() { return sensors_; }
  std::span<const KnownSensor> all() const { return sensors_; }
  std::uint32_t RankOf(const KnownSensor& sensor) const { return &sensor - sensors_.data(); }

 private:
  friend struct Schema<SceneTracker>;

  void Index();
  [[gnu::noinline]] KnownSensor* LookUp(const std::string& id, const SceneConfig& config,
                                        std::optional<Rejection>& rejection);

  std::vector<KnownSensor> sensors_;
  std::map<std::string, std::uint32_t, std::less<>> index_of_;
};

}  // namespace radartrack
