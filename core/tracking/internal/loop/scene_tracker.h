#pragma once

#include <cstdint>
#include <optional>
#include <vector>
#include "radartrack/core/tracking/internal/loop/sensor_directory.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack {

// Checks each input, finds or discovers its sensor, and passes it to that sensor's network.
//
// The inputs of a sensor whose scan is not yet known are held back. They are let go when every
// such sensor's is known, or a scan after the first is, so that radars which start together join
// their network together. A placed sensor that comes later cannot wait, since the others move time
// on: it joins with a guess.
class SceneTracker {
 public:
  SceneTracker(SceneConfig config, TrackerOutput output);

  std::optional<Rejection> Add(const Plot& plot);
  std::optional<Rejection> Add(const SensorPose& pose) { return AddMessage(pose); }
  std::optional<Rejection> Add(const SensorReport& report) { return AddMessage(report); }
  std::optional<Rejection> Add(const ClockTick& tick);
  std::optional<Rejection> Add(const EndOfLog& end);
  // To be called after each input but a plot, which sees to it by itself.
  void RefitIfDue() {
    if (!scene_.reclassed.empty()) RefitReclassed();
  }
  void Reconfigure(SceneConfig config);
  void Adjust(SceneConfig config);

  const SceneConfig& config() const { return scene_.config; }
  SceneStatus Status() const;

 private:
  friend struct Schema<SceneTracker>;

  void Configure(SceneConfig config);
  // Puts the configuration and what has been found in force, in every sensor that has joined.
  [[gnu::noinline]] void Refit();
  // The same for one sensor, and for those whose class has changed.
  [[gnu::noinline]] void Refit(KnownSensor& known);
  [[gnu::noinline]] void RefitReclassed();
  void FitSensor(KnownSensor& known);
  // How many plots are yet to be tracked.
  std::uint64_t CountQueued() const;

  [[gnu::noinline]] void SurveyAndHold(KnownSensor& sensor, const Plot& plot, std::uint64_t number);
  template <typename Message>
  std::optional<Rejection> AddMessage(const Message& message);

  // These are in sensor_admission.cc.
  [[gnu::noinline]] void Survey(KnownSensor& sensor, const Input& input);
  void Hold(KnownSensor& sensor, Input input);
  bool IsReady(const KnownSensor& sensor) const;
  // Lets the held inputs go if every survey is concluded, or if `force`.
  [[gnu::noinline]] void TryRelease(bool force);
  void Join(KnownSensor& sensor);
  void Announce(KnownSensor& sensor);
  SensorConfig WithScan(const KnownSensor& sensor) const;
  void ExpectNewcomers();
  void ReplayHeld();
  void Replay(const Input& input);

  SceneContext scene_;
  std::uint64_t plots_given_ = 0;
  SensorDirectory sensors_;
  std::vector<Input> held_;
  // When the surveys end for want of plots: on their own clock, and by the networks' elapsed time.
  std::optional<double> held_until_s_;
  double held_until_elapsed_s_ = kNever;
  Networks networks_;
};

class Tracker::Implementation : public SceneTracker {
 public:
  using SceneTracker::SceneTracker;
};

// Longer than the slowest radar's turn.
inline constexpr double kSurveyPatienceS = 16;

}  // namespace radartrack
