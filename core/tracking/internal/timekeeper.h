#pragma once

#include <optional>
#include <vector>

#include "radartrack/core/tracking/internal/picture.h"
#include "radartrack/core/tracking/internal/picture_clock.h"

namespace radartrack {

// Stands before a picture, and decides from each plot's time whether and when it is tracked.
//
// A plot within the reorder window is queued, and one behind it is late. One far from the clock is
// held: if more follow it for a scan, the time really has jumped, and otherwise it was wild.
class Timekeeper {
 public:
  Picture& picture() { return picture_; }
  const Picture& picture() const { return picture_; }
  const PictureClock& clock() const { return clock_; }
  // How far from the clock a time must be to be doubted.
  double far_s() const { return far_s_; }

  // Returns the sensor's index in the picture.
  std::uint32_t AddSensor(SensorConfig config, const SceneState& scene);
  // Widens the reorder window for a sensor whose plots are known to come late.
  void AllowDelay(double delay_s) { delay_s_ = std::max(delay_s_, delay_s); }

  std::optional<Rejection> Add(const Measurement& plot, SceneState& scene);
  // A service message: the sensor is alive, and time has passed.
  void Hear(std::uint32_t sensor, double time_s, SceneState& scene);
  [[gnu::noinline]] void Tick(double time_s, SceneState& scene);
  // Tracks or drops all that is waiting.
  void Flush(SceneState& scene);

  void serialize(auto& archive) {
    archive(picture_, clock_, held_, behind_, first_plot_s_, newest_plot_s_, delay_s_, scan_s_,
            far_s_);
  }

 private:
  double Window(const SceneState& scene) const {
    return scene.settings.motion.reorder_window_s + delay_s_;
  }
  void Queue(const Measurement& plot, SceneState& scene);
  [[gnu::noinline]] Rejection Late(const Measurement& plot, const SceneState& scene) const;
  [[gnu::noinline]] std::optional<Rejection> Hold(const Measurement& plot, SceneState& scene);
  void Release(SceneState& scene);
  void Drop(const Measurement& plot, SceneState& scene) const;
  [[gnu::noinline]] void DropHeld(SceneState& scene);

  Picture picture_;
  PictureClock clock_;
  std::vector<KeptMeasurement> held_;  // A run of plots that are all far ahead, or all far behind.
  bool behind_ = false;                // The latest plot was far behind.
  double first_plot_s_ = 0;
  double newest_plot_s_ = -kNever;
  double delay_s_ = 0;
  double scan_s_ = 0;  // The longest period of the sensors.
  double far_s_ = 0;
};

}  // namespace radartrack
