#include "radartrack/core/tracking/internal/loop/tracking_loop.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "radartrack/core/tracking/internal/life_cycle/life_cycle.h"

namespace radartrack {
namespace {

// A track teaches only while fewer false plots than this are expected in its gate.
constexpr double kMostClutterInAGate = 0.1;

void WarnOfDegradation(const Slice& slice, const SceneContext& scene) {
  scene.Notify(Notice::Kind::kDegraded,
               fmt::format("degraded at {:.3f} s: {}", slice.end_s,
                           scene.full() ? "the scene is at tracker.max_tracks, so no track starts"
                                        : "plots are too crowded for every pairing to be tried"));
}

}  // namespace

void TrackingLoop::Step(const Slice& plots, SceneContext& scene) {
  const std::uint64_t degraded = scene.counters.plots_degraded;
  WatchSensors(plots, scene);
  if (network_.Calibrates(scene.settings)) calibrator_.Prepare(network_, scene.settings);
  RangeRateCheck::Prepare(plots, network_, scene.settings);

  if (scene.settings.options.suppress_ghosts) LifeCycle(network_, scene).JoinSplitPlots(plots);
  const GroupedSlice slice = grouper_.GroupPlots(plots, network_, scene);
  const auto matches =
      associator_.Associate(slice, network_.tracks, network_.sensors, scene.settings);
  if (std::ranges::any_of(network_.sensors,
                          [](const Sensor& sensor) { return sensor.shape().extended; }))
    grouper_.NoteClutter(slice, matches, network_);
  neighbourhood_.BeginSlice();
  Rivals rivals(network_, grouper_, calibrator_, neighbourhood_, scene.settings);
  updater_.UpdateAndStart(slice, matches, network_, rivals, scene);
  LearnSettings(slice, matches, scene);
  CountMisses(slice, matches, scene);

  for (std::size_t i = 0; i < slice.settled && !slice.groups.empty(); ++i) {
    if (matches[i].slot != kNoSlot && slice.GroupOf(slice.plots[i]) != nullptr)
      LifeCycle(network_, scene).ReviewObject(matches[i].slot, rivals, slice.end_s);
  }
  if (network_.Calibrates(scene.settings)) Calibrate(slice, matches, scene);
  if (scene.counters.plots_degraded != degraded) WarnOfDegradation(slice, scene);
}

void TrackingLoop::LearnSettings(const Slice& slice, std::span<const Match> matches,
                                 SceneContext& scene) {
  const TrackerOptions& options = scene.settings.options;
  const Slot stride = SampleStride(network_.tracks);
  for (std::size_t i = 0; i < slice.settled; ++i) {
    const Slot slot = matches[i].slot;
    if ((slot & (stride - 1)) != 0 || slot == kNoSlot) continue;
    const Measurement& plot = slice.plots[i];
    // A track that may well have found clutter in its gate teaches nothing. Otherwise wider gates
    // would make more false tracks, and those would teach wider gates.
    const Track& track = network_.tracks[slot];
    const double gate_m2 = std::numbers::pi * Square(kPlainSigmas) *
                           track.along.innovation_sigma_m * track.across.innovation_sigma_m;
    if (gate_m2 * matches[i].clutter_density_per_m2 > kMostClutterInAGate) continue;
    if (options.learn_noise) noise_learner_.Add(plot, slot, network_, scene);
    if (options.check_range_rates && plot.has_range_rate())
      range_rate_check_.Add(plot, slot, network_, scene);
  }
}

SensorStatus TrackingLoop::Describe(std::uint32_t index) const {
  const Sensor& sensor = network_.sensors[index];
  const SensorTiming& timing = sensor.timing;
  SensorStatus status{.config = sensor.Describe(),
                      .frame = network_.frame,
                      .state = timing.too_late || timing.set_aside ? SensorState::kLate
                               : sensor.silent                     ? SensorState::kSilent
                               : sensor.scan.provisional           ? SensorState::kSurveying
                                                                   : SensorState::kActive,
                      .lag_s = timing.lag_s(),
                      .clock_offset_s = sensor.bias.time_s,
                      .plots_late = timing.plots_late,
                      .plots_dropped = timing.plots_dropped,
                      .plots_suppressed = sensor.plots_suppressed,
                      .receiver = !sensor.scan.scans,
                      .motion = sensor.kind()};
  if (sensor.last_heard_s != -kNever) status.last_time_s = sensor.last_heard_s;
  if (sensor.own_velocity_mps != Vector2{}) status.own_velocity_mps = sensor.own_velocity_mps;
  calibrator_.Describe(index, network_, status);
  return status;
}

void TrackingLoop::Calibrate(const Slice& slice, std::span<const Match> matches,
                             SceneContext& scene) {
  const std::span<const ParallelPair> doubles = calibrator_.Learn(slice, matches, network_, scene);
  const std::uint32_t moved = calibrator_.TakeMoved();
  LifeCycle life_cycle(network_, scene);
  for (Slot slot = 0; moved != 0 && slot < network_.tracks.slots(); ++slot) {
    const Track& track = network_.tracks[slot];
    if (track.alive() && track.latest_sensor < BiasEstimator::kMostSensors &&
        (moved >> track.latest_sensor & 1) != 0)
      life_cycle.Recalibrate(slot, slice.end_s);
  }
  for (const ParallelPair& pair : doubles)
    life_cycle.MergeDoubles(pair.first, pair.second, slice.end_s);
}

void TrackingLoop::Rewind(double time_s, double reached_s, SceneContext& scene) {
  network_.published_s = std::max(network_.published_s, reached_s);
  network_.published_ids = scene.next_track_id;
  LifeCycle life_cycle(network_, scene);
  for (Slot slot = 0; slot < network_.tracks.slots(); ++slot) {
    if (network_.tracks[slot].alive()) life_cycle.ForgetMisses(slot, time_s);
  }
}

void TrackingLoop::DeleteTracks(double time_s, DeletionReason reason, SceneContext& scene) {
  LifeCycle life_cycle(network_, scene);
  for (Slot slot = 0; slot < network_.tracks.slots(); ++slot) {
    if (network_.tracks[slot].alive()) life_cycle.Delete(slot, time_s, reason);
  }
}

void TrackingLoop::WatchSensors(const Slice& slice, SceneContext& scene) {
  for (Sensor& sensor : network_.sensors) {
    if (sensor.last_heard_s == -kNever || sensor.removed) continue;
    const double pause_s = slice.end_s - sensor.last_heard_s;
    sensor.silent = pause_s > kSilentAfterScans * sensor.period_s();
    // Reports without a scan come unevenly, so their pause must be twice as long as any before it.
    const double notable_s =
        sensor.scan.scans ? 1 : std::max({1.0, 10 * sensor.period_s(), 2 * sensor.longest_pause_s});
    const bool silent = sensor.silent && (pause_s > notable_s || sensor.said_silent);
    if (sensor.silent) sensor.pause_s = pause_s;
    if (!sensor.silent) sensor.longest_pause_s = std::max(sensor.longest_pause_s, sensor.pause_s);
    // A sensor whose plots come, but cannot be used, has had a notice of its own.
    const bool unusable = sensor.timing.too_late || sensor.timing.set_aside;
    if (std::exchange(sensor.said_silent, silent) != silent && !unusable) {
      const std::string name = sensor.name();
      scene.Notify(silent ? Notice::Kind::kSensorSilent : Notice::Kind::kSensorResumed,
                   silent
                       ? fmt::format("{} has been silent since {:.3f} s", name, sensor.last_heard_s)
                       : name + " is heard again");
    }
    if (!sensor.silent) {
      sensor.clutter.AddScans(std::min(1.0, (slice.end_s - slice.begin_s) / sensor.period_s()));
    }
  }
}

[[gnu::flatten]] void TrackingLoop::CountMisses(const Slice& slice, std::span<const Match> matches,
                                                SceneContext& scene) {
  TrackTable& tracks = network_.tracks;
  // A track whose plot lies just beyond the slice has not been missed.
  for (std::size_t i = slice.settled; i < matches.size(); ++i) {
    if (matches[i].slot != kNoSlot) tracks.Postpone(matches[i].slot, slice.plots[i].time_s);
  }
  LifeCycle life_cycle(network_, scene);
  const std::span<const Slot> due = tracks.DueBy(slice.end_s, due_);
  for (std::size_t i = 0; i < due.size(); ++i) {
    if (i + kFetchAhead < due.size()) {
      tracks.Fetch(due[i + kFetchAhead]);
      Prefetch(tracks.candidacy(due[i + kFetchAhead]));
    }
    life_cycle.Miss(due[i], slice.end_s);
  }
  // Tracks that only wait to return by their addresses make room for new ones.
  for (Slot slot = 0; scene.full() && slot < tracks.slots(); ++slot) {
    if (tracks[slot].alive() && tracks[slot].looks.empty())
      life_cycle.Delete(slot, slice.end_s, DeletionReason::kTrackLimit);
  }
}

}  // namespace radartrack
