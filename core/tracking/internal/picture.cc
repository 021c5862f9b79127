#include "radartrack/core/tracking/internal/picture.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "radartrack/core/tracking/internal/life_cycle.h"

namespace radartrack {
namespace {

// In scans. A sector and its lookahead together stay well under a quarter turn.
constexpr double kSectorSpan = 1.0 / 8;
constexpr double kSectorLookahead = 1.0 / 40;
constexpr double kFrameSpan = 1.0 / 4;
constexpr double kSilentAfter = 3;

// A plot that a track explains less surely than this starts a track of its own too.
constexpr double kExplained = 0.2;

std::size_t CountUpTo(std::span<const Measurement> plots, double time_s) {
  return std::ranges::upper_bound(plots, time_s, {}, &Measurement::time_s) - plots.begin();
}

}  // namespace

std::uint32_t Picture::AddSensor(SensorConfig config) {
  const Sensor& sensor = state_.sensors.emplace_back(std::move(config), state_.map);
  span_s_ = std::min(span_s_, sensor.period_s() * (sensor.rotating() ? kSectorSpan : kFrameSpan));
  lookahead_s_ = std::ranges::any_of(state_.sensors, &Sensor::rotating)
                     ? span_s_ * (kSectorLookahead / kSectorSpan)
                     : 0;
  return state_.sensors.size() - 1;
}

void Picture::Drain(SceneState& scene) {
  if (queue_.size() > 0) Complete(queue_.Sorted().back().time_s, scene);
}

void Picture::Clear(DeletionReason reason, SceneState& scene) {
  Drain(scene);
  LifeCycle life_cycle(state_, scene);
  for (Slot slot = 0; slot < state_.tracks.slots(); ++slot) {
    if (state_.tracks[slot].alive()) life_cycle.Delete(slot, settled_s_, reason);
  }
  for (Sensor& sensor : state_.sensors) sensor.last_heard_s = sensor.last_plot_s = -kNever;
  settled_s_ = -kNever;
}

void Picture::Run(double limit_s, bool complete, SceneState& scene) {
  while (const std::optional<Slice> slice = NextSlice(limit_s, complete)) {
    Step(*slice, scene);
    queue_.Pop(slice->settled);
    settled_s_ = slice->end_s;
  }
}

std::optional<Slice> Picture::NextSlice(double limit_s, bool complete) {
  const std::span<const Measurement> plots = queue_.Sorted();
  const double next_plot_s = plots.empty() ? kNever : plots.front().time_s;
  if (state_.sensors.empty() || (settled_s_ >= limit_s && next_plot_s > limit_s)) return {};
  if (settled_s_ == -kNever && next_plot_s > limit_s) return {};

  const double begin_s = settled_s_ == -kNever ? next_plot_s : settled_s_;
  double end_s = begin_s + span_s_;
  if (next_plot_s > end_s) {
    // Through a gap, steps grow with the silence. With no tracks to coast, one step crosses it.
    double heard_s = -kNever;
    for (const Sensor& sensor : state_.sensors) {
      if (sensor.last_heard_s <= begin_s) heard_s = std::max(heard_s, sensor.last_heard_s);
    }
    const double stride_s = state_.tracks.empty() ? kNever : (begin_s - heard_s) / 64;
    if (state_.tracks.empty() || heard_s != -kNever) {
      end_s = std::max(end_s, std::min({begin_s + stride_s, next_plot_s - span_s_,
                                        limit_s - lookahead_s_ - span_s_}));
    }
  } else if (!state_.sensors[plots.front().sensor].rotating()) {
    end_s = next_plot_s + span_s_;  // So that a frame is not cut in two.
  }
  if (!complete && end_s + lookahead_s_ >= limit_s) return {};

  end_s = FrameEnd(plots, std::min(end_s, limit_s));
  return Slice{begin_s, end_s, plots.first(CountUpTo(plots, end_s + lookahead_s_)),
               CountUpTo(plots, end_s)};
}

// Ends the slice early if it would hold two frames of one staring sensor.
double Picture::FrameEnd(std::span<const Measurement> plots, double end_s) {
  plots = plots.first(CountUpTo(plots, end_s));
  if (plots.empty() || plots.front().time_s == plots.back().time_s ||
      std::ranges::all_of(state_.sensors, &Sensor::rotating)) {
    return end_s;
  }
  frame_time_s_.assign(state_.sensors.size(), kNever);
  double before_s = plots.front().time_s;
  double current_s = before_s;
  for (const Measurement& plot : plots) {
    if (plot.time_s > current_s) before_s = std::exchange(current_s, plot.time_s);
    const Sensor& sensor = state_.sensors[plot.sensor];
    const double pause_s = plot.time_s - std::exchange(frame_time_s_[plot.sensor], plot.time_s);
    if (!sensor.rotating() && pause_s > kFrameGap * sensor.period_s()) return before_s;
  }
  return end_s;
}

void Picture::Step(const Slice& slice, SceneState& scene) {
  TrackTable& tracks = state_.tracks;
  LifeCycle life_cycle(state_, scene);
  WatchSensors(slice, scene);

  // Predict, gate and assign.
  const std::uint64_t first_new_id = scene.next_track_id;
  const std::uint64_t degraded = scene.counters.plots_degraded;
  const auto matches = associator_.Associate(slice, tracks, state_.sensors, scene.settings);

  // Update the tracks that have a plot, and start tracks from the plots that have none.
  for (std::size_t i = 0; i < slice.settled; ++i) {
    if (i + kFetchAhead < slice.settled && matches[i + kFetchAhead].slot != kNoSlot) {
      tracks.Fetch(matches[i + kFetchAhead].slot);
      Prefetch(associator_.FitOf(matches[i + kFetchAhead]));
    }
    const Measurement& plot = slice.plots[i];
    const Match& match = matches[i];
    double explained = 0;
    if (match.slot != kNoSlot && tracks[match.slot].alive() &&
        tracks[match.slot].id < first_new_id) {
      // Another sensor's plot may have moved the track since it was gated.
      const Track& track = tracks[match.slot];
      const bool moved = state_.sensors.size() > 1 && track.horizontal.time_s() >= slice.begin_s;
      const std::optional<Fit> fit =
          moved ? track.Gate(plot, scene.settings) : associator_.FitOf(match);
      if (fit) explained = life_cycle.Hit(plot, match, *fit);
    }
    if (match.crowded) ++scene.counters.plots_degraded;
    if (explained == 1 || match.duplicate) continue;
    if (explained < kExplained) life_cycle.Start(plot, match, 1 - explained);
    state_.sensors[plot.sensor].clutter.AddStray(plot, 1 - explained);
  }

  // Coast, lose and delete the tracks that a beam has passed, unless their plot is just ahead.

  for (std::size_t i = slice.settled; i < matches.size(); ++i) {
    if (matches[i].slot != kNoSlot) tracks.Postpone(matches[i].slot, slice.plots[i].time_s);
  }
  const std::span<const Slot> due = tracks.DueBy(slice.end_s, due_);
  for (std::size_t i = 0; i < due.size(); ++i) {
    if (i + kFetchAhead < due.size()) tracks.Fetch(due[i + kFetchAhead]);
    life_cycle.Miss(due[i], slice.end_s);
  }

  if (scene.counters.plots_degraded > degraded) {
    scene.Notify(Notice::Kind::kDegraded,
                 fmt::format("degraded at {:.3f} s: {}", slice.end_s,
                             scene.full() ? "the scene is at tracker.max_tracks, so no track starts"
                                          : "plots are too crowded for every pairing to be tried"));
  }
}

void Picture::WatchSensors(const Slice& slice, SceneState& scene) {
  for (Sensor& sensor : state_.sensors) {
    if (sensor.last_heard_s == -kNever) continue;
    const double silence_s = slice.end_s - sensor.last_heard_s;
    const bool silent = silence_s > kSilentAfter * sensor.period_s();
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

}  // namespace radartrack
