#include "radartrack/core/tracking/internal/picture.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "radartrack/core/tracking/internal/life_cycle.h"

namespace radartrack {
namespace {

constexpr double kSilentAfterScans = 3;

}  // namespace

std::uint32_t Picture::AddSensor(SensorConfig config) {
  slicer_.Allow(state_.sensors.emplace_back(std::move(config), state_.map));
  return state_.sensors.size() - 1;
}

void Picture::Drain(SceneState& scene) {
  if (queue_.size() > 0) Complete(queue_.Sorted().back().time_s, scene);
}

void Picture::Clear(DeletionReason reason, SceneState& scene) {
  Drain(scene);
  LifeCycle life_cycle(state_, scene);
  for (Slot slot = 0; slot < state_.tracks.slots(); ++slot) {
    if (state_.tracks[slot].alive()) life_cycle.Delete(slot, settled_s(), reason);
  }
  for (Sensor& sensor : state_.sensors) sensor.last_heard_s = sensor.last_plot_s = -kNever;
  slicer_.ForgetTime();
}

void Picture::Run(double limit_s, bool complete, SceneState& scene) {
  while (const auto slice = slicer_.Next(queue_.Sorted(), limit_s, complete, state_)) {
    const std::uint64_t degraded = scene.counters.plots_degraded;
    Step(*slice, scene);
    queue_.Pop(slice->settled);
    if (scene.counters.plots_degraded == degraded) continue;
    scene.Notify(Notice::Kind::kDegraded,
                 fmt::format("degraded at {:.3f} s: {}", slice->end_s,
                             scene.full() ? "the scene is at tracker.max_tracks, so no track starts"
                                          : "plots are too crowded for every pairing to be tried"));
  }
}

void Picture::Step(const Slice& slice, SceneState& scene) {
  WatchSensors(slice, scene);
  const auto matches = associator_.Associate(slice, state_.tracks, state_.sensors, scene.settings);
  updater_.UpdateAndStart(slice, matches, state_, scene);
  CountMisses(slice, matches, scene);
}

void Picture::WatchSensors(const Slice& slice, SceneState& scene) {
  for (Sensor& sensor : state_.sensors) {
    if (sensor.last_heard_s == -kNever) continue;
    const bool silent = slice.end_s - sensor.last_heard_s > kSilentAfterScans * sensor.period_s();
    if (std::exchange(sensor.silent, silent) != silent) {
      const std::string name = SensorName(sensor.config().id);
      scene.Notify(silent ? Notice::Kind::kSensorSilent : Notice::Kind::kSensorResumed,
                   silent
                       ? fmt::format("{} has been silent since {:.3f} s", name, sensor.last_heard_s)
                       : name + " is heard again");
    }
    if (!silent) {
      sensor.clutter.AddScans(std::min(1.0, (slice.end_s - slice.begin_s) / sensor.period_s()));
    }
  }
}

void Picture::CountMisses(const Slice& slice, std::span<const Match> matches, SceneState& scene) {
  TrackTable& tracks = state_.tracks;
  // A track whose plot lies just beyond the slice has not been missed.
  for (std::size_t i = slice.settled; i < matches.size(); ++i) {
    if (matches[i].slot != kNoSlot) tracks.Postpone(matches[i].slot, slice.plots[i].time_s);
  }
  LifeCycle life_cycle(state_, scene);
  const std::span<const Slot> due = tracks.DueBy(slice.end_s, due_);
  for (std::size_t i = 0; i < due.size(); ++i) {
    if (i + kFetchAhead < due.size()) tracks.Fetch(due[i + kFetchAhead]);
    life_cycle.Miss(due[i], slice.end_s);
  }
}

}  // namespace radartrack
