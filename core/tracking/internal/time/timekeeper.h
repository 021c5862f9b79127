#pragma once

#include <optional>
#include "radartrack/core/tracking/internal/time/reorder_queue.h"
#include "radartrack/core/tracking/internal/time/slicer.h"
#include "radartrack/core/tracking/internal/time/watermarks.h"

namespace radartrack {

// Takes a network's plots as they arrive, and gives them out in slices, in time order.
//
// A plot that follows on from its sensor's last is queued until every watermark has passed it, or
// is late. One that does not is a suspect: clock_faults.cc decides what becomes of those.
class Timekeeper {
 public:
  // Where slices and notices go.
  struct Outlet {
    SliceSink& sink;
    SceneContext& scene;
  };

  bool started() const { return watermarks_.newest_s() != -kNever; }
  // The newest time that is believed.
  double time_s() const { return std::max(watermarks_.newest_s(), idle_s_); }
  double settled_s() const { return slicer_.settled_s(); }
  // How far from that a time must be to be doubted.
  double far_s() const { return far_s_; }
  double window_s() const { return window_s_; }
  bool idling() const { return idle_s_ != -kNever; }
  bool Suspects(std::uint32_t sensor) const {
    return watermarks_[sensor].suspects.plots.size() > 1;
  }
  RepeatedFrame& FrameOf(std::uint32_t sensor) { return watermarks_[sensor].frame; }
  bool holding() const { return watermarks_.holding(); }
  // By how much the slowest live sensor keeps the others waiting.
  double WaitS(std::span<const Sensor> sensors, const Settings& settings) const;

  // To be called when a sensor has been added or changed, or the settings have. `delay_s` is that
  // of the sensors which have yet to be added.
  void Fit(std::span<const Sensor> sensors, double delay_s, const SceneContext& scene);
  // Whether a sensor that is not among them yet may be about to bring plots from about now.
  void ExpectNewcomer(bool expected);
  // Meanwhile no slice is given, so that sensors which start together are compared first.
  void Defer(bool deferred, Outlet out);
  bool deferred() const { return deferred_; }

  std::optional<Rejection> Add(const Measurement& plot, Outlet out);
  // A service message: the sensor is alive, and time has passed.
  void Hear(std::uint32_t sensor, double time_s, Outlet out);

  // The kinds of ClockTick; ticks.cc has them. `sensor` may be Watermarks::kNobody, for all.
  // `trusted` spares a promise the doubt that a far one meets.
  void Promise(std::uint32_t sensor, double time_s, bool trusted, Outlet out);
  void RevokePromises();
  void Idle(double time_s, Outlet out);
  // As Idle, but the plots that wait for a trailing sensor go on waiting while the tracks coast.
  void Stall(double time_s, Outlet out);
  void Hold(Outlet out) { watermarks_.AwaitBacklogs(kNever, out.sink.sensors()); }
  void Release(Outlet out);

  // Tracks or drops all that is waiting.
  void Flush(Outlet out);
  // Tracks the waiting plots, deletes every track, and forgets the time.
  void Clear(DeletionReason reason, Outlet out);
  // How many plots it holds, suspects included.
  std::uint64_t CountWaiting() const;
  // In time order. Their times must not be changed.
  std::span<Measurement> waiting() { return queue_.Sorted(); }
  // Adds `by_s` to the sensor's clock bias, for its waiting plots too.
  void Retime(std::uint32_t sensor, double by_s, Outlet out);

 private:
  friend struct Schema<Timekeeper>;

  double Window() const { return window_s_ + delay_s_; }
  std::optional<Rejection> Take(const Measurement& plot, Outlet out);
  void Observe(std::uint32_t sensor, double time_s, Outlet out);
  [[gnu::noinline]] void Review(std::uint32_t sensor, Outlet out);
  void Advance(Outlet out);
  void Run(double limit_s, bool complete, Outlet out);
  // Puts calibration's corrections in force. Returns whether a sensor's time was set back.
  bool ApplyCorrections(Outlet out);
  void Drain(Outlet out);
  [[gnu::noinline]] void Overflow(Outlet out);
  [[gnu::noinline]] bool Rewind(double time_s, Outlet out);
  // Notes that the time from now up to `time_s` passes with no input, and so may come again.
  void IdleUntil(double time_s);
  // Goes back for the plots that a stall has left waiting, if there are any.
  void RewindToWaiting(Outlet out);
  void DropDoubtedTicks(std::uint32_t sensor, Outlet out);

  // In clock_faults.cc.
  enum class Suspicion : std::uint8_t { kNone, kAhead, kBehind };
  Suspicion Suspect(std::uint32_t sensor, double time_s, Outlet out) const;
  double StepTolerance(std::uint32_t sensor) const;
  [[gnu::noinline]] std::optional<Rejection> Judge(const Measurement& plot, Outlet out);
  void Examine(std::uint32_t sensor, Outlet out);
  void CompareWithOthers(std::uint32_t sensor, double others_s, Outlet out);
  void CorrectClock(std::uint32_t sensor, double offset_s, Outlet out);
  bool Agrees(std::uint32_t sensor, std::uint32_t other, const SceneContext& scene) const;
  void JumpTogether(std::uint32_t sensor, Outlet out);
  void AcceptSuspects(std::uint32_t sensor, Outlet out);
  void DismissSuspects(std::uint32_t sensor, Outlet out);

  // In time_notices.cc.
  [[gnu::noinline]] Rejection Late(const Measurement& plot, Outlet out) const;
  static Rejection Overtaken(const Measurement& plot, Sensor& sensor);
  // As late or as wild.
  Rejection Refuse(const Measurement& plot, Outlet out) const;
  static void Drop(const Measurement& plot, const Rejection& rejection, Outlet out);
  void AnnounceLag(std::uint32_t sensor, Outlet out);

  ReorderQueue queue_;
  Slicer slicer_;
  Watermarks watermarks_;
  double first_plot_s_ = 0;
  // Each of these three is the longest of the sensors'.
  double window_s_ = 0;
  double max_lost_s_ = 0;
  double delay_s_ = 0;
  double far_s_ = 0;

  double idle_s_ = -kNever;  // How far time has run on with no input.
  double firm_s_ = -kNever;  // Up to here, time was settled by plots or promises.
  std::optional<double> doubted_tick_s_;
  std::optional<double> newcomer_since_s_;  // Minus infinity, from before the first plot.
  bool deferred_ = false;
};

void AnnounceClock(const Sensor& sensor, const Sensor& reference, double offset_s, bool stepped,
                   const SceneContext& scene);

// Up to this, an offset at a sensor's first plot may just as well be a slow link.
inline constexpr double kLongestLinkS = 60;

// Bounds memory when plots keep coming and their time stands still.
inline constexpr std::size_t kMaxWaitingPlots = 2'000'000;

}  // namespace radartrack
