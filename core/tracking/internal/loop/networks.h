#pragma once

#include <cstdint>
#include <optional>
#include <vector>
#include "radartrack/core/tracking/internal/loop/tracking_loop.h"
#include "radartrack/core/tracking/internal/sensors/sensor_survey.h"
#include "radartrack/core/tracking/internal/time/timekeeper.h"

namespace radartrack {

// Where a sensor's input goes.
struct SensorIndex {
  std::uint32_t network = 0;
  std::uint32_t sensor = 0;
};

// A scene's networks: a shared one for all the placed sensors, and one for each radar that is not.
//
// Unplaced radars need not share a clock either, so each network keeps its own. The others learn
// from the busiest only how much time has passed, which lets a silent network's tracks end.
class Networks {
 public:
  struct Member {
    Timekeeper::Outlet Outlet(SceneContext& scene) { return {loop, scene}; }

    Timekeeper keeper;
    TrackingLoop loop;
    // The network's clock less `elapsed_s_`, as of its latest plot.
    std::optional<double> offset_s;
  };

  Networks() = default;
  explicit Networks(const SceneConfig& config);

  // These are in network_membership.cc. `given` has its scan filled in, if only by a guess.
  SensorIndex Join(const SensorConfig& given, const SensorSurvey& survey, SceneContext& scene);
  // Returns where the sensor is now: a radar that is given a place takes its tracks along.
  SensorIndex Adjust(SensorIndex index, const SensorConfig& given, SceneContext& scene);
  void Remove(SensorIndex index);
  // To be called when sensors or settings have changed.
  void Refit(SceneContext& scene);
  void Refit(std::uint32_t network, SceneContext& scene);
  // Whether a sensor with this place would join the shared network.
  bool Shares(const SensorConfig& given, bool self_placed, const SceneConfig& scene) const;

  std::optional<Rejection> Add(const Plot& plot, std::uint64_t number, SensorIndex index,
                               SceneContext& scene);
  void Add(const SensorPose& pose, SensorIndex index, const SceneContext& scene);
  void Add(const SensorReport& report, SensorIndex index, SceneContext& scene);
  // `index` is of the sensor that the tick names.
  void Add(const ClockTick& tick, std::optional<SensorIndex> index, SceneContext& scene);
  void Defer(bool deferred, SceneContext& scene);
  void Flush(SceneContext& scene);
  void Clear(DeletionReason reason, SceneContext& scene);

  std::optional<double> time_s() const;
  // How many plots wait for their time, and how many for the decision on a track.
  std::uint64_t CountQueued() const;
  std::uint64_t CountWithTentativeTracks() const;
  double window_s(SensorIndex index) const { return members_[index.network].keeper.window_s(); }
  double elapsed_s() const { return elapsed_s_; }
  double WaitS(const Settings& settings) const {
    return members_[0].keeper.WaitS(shared().sensors, settings);
  }
  const Network& shared() const { return members_[0].loop.network(); }
  const std::vector<Member>& members() const { return members_; }
  Timekeeper& shared_keeper() { return members_[0].keeper; }
  const TrackingLoop& LoopOf(SensorIndex index) const { return members_[index.network].loop; }
  Network& NetworkOf(SensorIndex index) { return members_[index.network].loop.network(); }
  Sensor& SensorAt(SensorIndex index) { return NetworkOf(index).sensors[index.sensor]; }

 private:
  friend struct Schema<Networks>;

  static void Anchor(Network& network, const GeodeticPoint& point);
  void WarnOfUnplaced(const SceneContext& scene);
  SensorIndex MoveToShared(SensorIndex index, const SensorConfig& given, SceneContext& scene);

  // In network_ticks.cc.
  [[gnu::noinline]] void MeasureLag(Member& unplaced);
  void Synchronise(std::uint32_t index, SceneContext& scene);
  // `time_s` on the clock of the network that moved last, as `member`'s clock has it.
  double OnClockOf(const Member& member, double time_s) const;
  void PromiseOfAll(double time_s, SceneContext& scene);
  [[gnu::noinline]] void CheckPromise(const Measurement& plot, SensorIndex index,
                                      SceneContext& scene);

  std::vector<Member> members_;  // The shared one comes first.
  std::uint32_t latest_ = 0;     // The one that last moved time on.
  std::uint32_t warned_ = 1;     // The first whose radar has not been called unplaced.
  double elapsed_s_ = 0;
  double swept_s_ = 0;

  // Of the ticks that name no sensor.
  std::uint64_t ticks_ = 0;
  double promised_s_ = -kNever;
  // Several producers send them, each for its own sensors: those heard since the tick before.
  bool ticks_by_producer_ = false;
  bool heard_since_tick_ = false;
  bool log_ended_ = false;  // No plot has come since an EndOfLog.
};

}  // namespace radartrack
