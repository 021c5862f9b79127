#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/core/tracking/internal/pictures.h"
#include "radartrack/core/tracking/internal/scene_state.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack {

// Checks each input, finds or discovers its sensor, and passes it to that sensor's picture.
//
// The inputs of a sensor whose scan is not yet known are held back. They are let go when every
// such sensor's is known, so that radars which start together join their picture together.
class Tracker::Implementation {
 public:
  Implementation(SceneConfig config, TrackerOutput output);

  std::optional<Rejection> Add(const Plot& plot);
  std::optional<Rejection> Add(const SensorPose& pose) { return AddMessage(pose); }
  std::optional<Rejection> Add(const SensorReport& report) { return AddMessage(report); }
  std::optional<Rejection> Add(const ClockTick& tick);
  std::optional<Rejection> Add(const EndOfLog& end);
  void Reconfigure(SceneConfig config);

  const SceneConfig& config() const { return scene_.config; }
  SceneStatus Status() const;

  void serialize(auto& archive) {
    archive(scene_.counters, scene_.next_track_id, scene_.innovations, plots_given_, motion_,
            sensors_, index_of_, held_, held_until_s_, pictures_);
    if (motion_) scene_.settings = Settings(scene_.config.tracker, *motion_);
  }

 private:
  struct KnownSensor {
    SensorSurvey survey;
    std::optional<Seat> seat;
    std::uint64_t plots = 0;
    std::optional<SensorPose> pose;  // The latest before its first plot.

    void serialize(auto& archive) { archive(survey, seat, plots, pose); }
  };

  void Configure(SceneConfig config);
  // Null if there is no such sensor and it cannot be added; `rejection` then says why.
  KnownSensor* Find(const std::string& id, std::optional<Rejection>& rejection);
  template <typename Message>
  std::optional<Rejection> AddMessage(const Message& message);
  void Count(const std::optional<Rejection>& rejection);

  void Hold(Input input);
  // Lets the held inputs go if every survey is concluded, or if `force`.
  void TryRelease(bool force);
  void Join(KnownSensor& sensor);
  void Replay(const Input& input);

  SceneState scene_;
  std::uint64_t plots_given_ = 0;
  std::optional<Motion> motion_;
  std::vector<KnownSensor> sensors_;
  std::map<std::string, std::uint32_t, std::less<>> index_of_;
  std::uint32_t last_found_ = 0;
  std::vector<Input> held_;
  std::optional<double> held_until_s_;  // When the surveys end for want of plots.
  Pictures pictures_;
};

}  // namespace radartrack
