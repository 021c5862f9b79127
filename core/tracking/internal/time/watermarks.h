#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>
#include "radartrack/core/tracking/internal/time/event_clock.h"
#include "radartrack/core/tracking/internal/time/repeated_frame.h"
#include "radartrack/core/tracking/internal/time/suspect_run.h"

namespace radartrack {

// One sensor's progress through time. All its times are re-timed to the network's clock.
struct SensorProgress {
  bool started() const { return clock.started(); }
  double newest_s() const { return std::max(clock.time_s(), promised_s); }

  EventClock clock;
  RepeatedFrame frame;
  double promised_s = -kNever;  // By a tick.
  double heard_at_s = -kNever;  // The network's newest time when the sensor last moved on.
  double excused_s = -kNever;   // Its silence counts only from then.
  double noted_s = -kNever;     // The sensor's own, then.
  double review_s = -kNever;    // When that is next worth noting.

  // Its lead is its time less the others' newest, as its input arrives.
  double others_s = -kNever;  // When the lead was last measured.
  double compared_s = 0;      // For how long it has been measured.
  double lead_s = 0;          // The mean.
  double lead_spread_s = 0;   // The fading peak of its departures from the mean.
  double peak_lag_s = 0;      // Fading too.
  double announced_lag_s = 0;
  std::uint32_t streak = 0;  // How many times running it has moved on within a second.

  SuspectRun suspects;
  std::optional<double> doubted_tick_s;
};

// How far a network's input is complete: up to the least of its sensors' watermarks, as in Apache
// Flink. A sensor's watermark is its newest time less the reorder window, or its latest promise.
//
// There is no wall clock here. A sensor is idle, and left out, when the others have moved on by a
// few of its scans without it.
class Watermarks {
 public:
  using Sensors = std::span<const Sensor>;
  static constexpr std::uint32_t kNobody = UINT32_MAX;

  struct Horizon {
    double time_s = -kNever;
    bool promised = false;  // Plots at that very time have all come too.
  };

  SensorProgress& operator[](std::uint32_t sensor) { return progress_[sensor]; }
  const SensorProgress& operator[](std::uint32_t sensor) const { return progress_[sensor]; }
  std::uint32_t size() const { return progress_.size(); }
  double newest_s() const { return newest_s_; }
  bool holding() const { return excused_until_s_ == kNever; }

  // Makes room for new sensors. One that has been heard already goes on from there.
  void Fit(Sensors sensors);

  void AddSuspect(const KeptMeasurement& plot, bool behind);

  // Notes that the sensor has moved on, and measures its lead.
  void Note(std::uint32_t sensor, Sensors sensors, const Settings& settings);
  void MoveTo(double time_s) { newest_s_ = std::max(newest_s_, time_s); }
  // Keeps only the suspects.
  void ForgetTime();
  // Takes `by_s` off all of a sensor's times.
  void Retime(std::uint32_t sensor, double by_s, Sensors sensors);

  // Counts the live sensors' silence only from `time_s`, since it was no fault of theirs till then.
  void Excuse(double time_s, Sensors sensors);
  // Until the newest time is past `until_s`, no sensor that was live is given up for its lag
  // either. Infinity stands for "until Release".
  void AwaitBacklogs(double until_s, Sensors sensors);
  void Release(double max_lag_s);

  bool Live(std::uint32_t sensor, Sensors sensors) const;
  // Whether it has yet to show a steady stream, and so is waited for only as long as it has
  // trailed.
  bool Occasional(std::uint32_t sensor, Sensors sensors) const;
  // Whether every other live sensor pauses for longer than this one, and so cannot show its steps.
  bool OthersPause(std::uint32_t sensor, Sensors sensors) const;
  // Among the live sensors but `except`. Minus infinity if there is none.
  double NewestOfLive(Sensors sensors, std::uint32_t except = kNobody) const;
  // The live sensor that was listed or heard first, but for `except`.
  std::uint32_t Reference(Sensors sensors, std::uint32_t except = kNobody) const;
  std::uint32_t Leader() const;
  // How far the live sensors that trail have got. The newest time, if none trails.
  double ReachedByAll(Sensors sensors) const;
  Horizon Least(Sensors sensors, double window_s, const Settings& settings);

 private:
  friend struct Schema<Watermarks>;

  double Pace(Sensors sensors);

  std::vector<SensorProgress> progress_;
  double newest_s_ = -kNever;
  double excused_until_s_ = -kNever;
  std::vector<double> times_s_;  // Scratch.
};

// How long a sensor may be silent and still be waited for.
inline double PatienceS(const Sensor& sensor) {
  return std::max(kSilentAfterScans * sensor.period_s(), 2.0);
}

}  // namespace radartrack
