#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "radartrack/core/tracking/event.h"
#include "radartrack/core/tracking/fate.h"
#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/plot_measurement.h"
#include "radartrack/core/tracking/scene_config.h"
#include "radartrack/core/tracking/scene_status.h"
#include "radartrack/core/tracking/track_update.h"

namespace radartrack {

// Why an input was not taken.
struct Rejection {
  enum class Cause : std::uint8_t { kInvalidValue, kUnknownSensor, kTooManySensors, kLate };

  Cause cause = Cause::kInvalidValue;
  std::string message;  // Names the field, the value and the rule.
};

// Something that the operator should hear of.
struct Notice {
  enum class Kind : std::uint8_t {
    kSensorDiscovered,
    kSensorUnplaced,
    kSensorSilent,
    kSensorResumed,
    kClockJump,
    kPlotDropped,  // It was accepted, and then proved to have a wild time or to be late.
    kDegraded,
    kSensorLagging,     // The scene waits for it, or it trails by more than the scene will wait.
    kSensorClock,       // Its clock is off, or has stepped.
    kSensorMisaligned,  // In range or azimuth.
    kLearned,           // Something that the configuration left open was found out or revised.
    kSettingDoubted,    // The data contradict a setting, or call for one.
    kTargetWithheld,    // Something steady has been kept off the picture for long.
  };

  Kind kind = Kind::kSensorDiscovered;
  std::string message;
};

// Where a tracker's results go. The functions are called from within the tracker's own, must not
// call the tracker, and must copy what they keep. Any may be empty.
struct TrackerOutput {
  std::function<void(const TrackUpdate&)> on_update;
  std::function<void(const Notice&)> on_notice;
  // Whether tentative tracks and their deletions are reported. It changes no other update.
  bool tentative = false;
  // Called just before each update that has a plot, for a later stage such as a smoother.
  std::function<void(const PlotMeasurement&)> on_measurement;
  // Called once for each plot that is given, rejected ones too, when its fate is final. Those of a
  // tentative track wait until it is confirmed or deleted, or until an EndOfLog.
  std::function<void(const PlotFate&)> on_fate;
  // Called for the configuration's zones, lines and approaches, just after the update that caused
  // it.
  std::function<void(const SceneEvent&)> on_event;
};

// Turns one scene's plots into tracks.
//
// A tracker is a deterministic function of its input, and runs on the input's own times. Plots
// wait out the reorder window, so their updates come during later calls; a ClockTick or an
// EndOfLog brings them out at once. It is not thread-safe, and trackers share nothing.
class Tracker {
 public:
  // Throws std::invalid_argument if `config` fails Validate.
  Tracker(SceneConfig config, TrackerOutput output);
  Tracker(Tracker&&) noexcept;
  Tracker& operator=(Tracker&&) noexcept;
  ~Tracker();

  // Takes one input, or says why not. A rejected input changes only the counters.
  std::optional<Rejection> Add(const Plot& plot);
  std::optional<Rejection> Add(const Input& input);

  // Tracks the waiting plots, deletes every track, and starts afresh under `config`. Track ids
  // and counters run on. Throws as the constructor does, and then changes nothing.
  void Reconfigure(SceneConfig config);

  // Goes on under `config` with the same tracks and ids. Throws std::invalid_argument, and changes
  // nothing, if `config` fails Validate or has another origin or kind of filter.
  void Adjust(SceneConfig config);

  const SceneConfig& config() const;
  SceneStatus Status() const;

  // The whole state, waiting plots included, in a versioned and portable form.
  std::string Checkpoint() const;

  // A tracker that goes on exactly as the checkpointed one would. `config` must be the one that
  // it had. Throws std::runtime_error if `checkpoint` is damaged or of a newer format.
  static Tracker Restore(SceneConfig config, TrackerOutput output, std::string_view checkpoint);

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace radartrack
