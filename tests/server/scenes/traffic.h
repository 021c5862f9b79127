#pragma once

#include <cmath>
#include <map>
#include <vector>

#include "radartrack/proto/conversion.h"

// Traffic that is plain enough for a test to know what becomes of it.
namespace radartrack::test {

inline constexpr double kGridSpacingM = 5000;
inline constexpr double kGridSpeedMps = 100;

inline SceneConfig GridConfig(double period_s = 1) {
  return {
      .tracker = {.motion = Motion::kAir, .max_lost_s = 3 * period_s, .reorder_window_s = 0},
      .sensors = {{.id = "grid",
                   .position_m = Vector3{},
                   .rotating = false,
                   .scan_period_s = period_s,
                   .sigma_position_m = 10,
                   .max_range_m = 1e7}},
  };
}

// One look at targets that fly east in rows of 300, the first from (5 km, 5 km), and then a tick.
inline std::vector<Input> GridFrame(int targets, double time_s) {
  std::vector<Input> inputs;
  for (int target = 0; target < targets; ++target) {
    const int row = target / 300;
    const double noise_m = 5 * std::sin(target + 7 * time_s);
    inputs.emplace_back(Plot{
        .time_s = time_s,
        .sensor = "grid",
        .position = CartesianPosition{(target % 300 + 1) * kGridSpacingM + kGridSpeedMps * time_s,
                                      (row + 1) * kGridSpacingM + noise_m}});
  }
  inputs.emplace_back(ClockTick{time_s});
  return inputs;
}

// Frames in which targets vanish and return, so that tracks start, coast and end all along.
inline std::vector<Input> ChangingFrame(int second) {
  return GridFrame(second % 40 < 20 ? 30 : 20, second);
}

inline v1::IngestRequest RecordedBatch(const std::vector<Input>& inputs,
                                       std::uint64_t sequence = 0) {
  v1::IngestRequest request;
  ToProto(inputs, *request.mutable_batch());
  request.set_recorded(true);
  request.set_sequence(sequence);
  if (sequence != 0) request.set_producer_id("producer");
  return request;
}

// What a tracker without a server makes of the first `seconds` changing frames.
inline std::vector<TrackUpdate> OfflineUpdates(int seconds, bool tentative = false) {
  std::vector<TrackUpdate> updates;
  Tracker tracker(GridConfig(),
                  {.on_update = [&](const TrackUpdate& update) { updates.push_back(update); },
                   .tentative = tentative});
  for (int second = 0; second < seconds; ++second) {
    for (const Input& input : ChangingFrame(second)) tracker.Add(input);
  }
  return updates;
}

// The latest update of each track that is not deleted.
inline std::map<std::uint64_t, TrackUpdate> PictureOf(const std::vector<TrackUpdate>& updates) {
  std::map<std::uint64_t, TrackUpdate> picture;
  for (const TrackUpdate& update : updates) {
    picture[update.track_id] = update;
    if (update.status == TrackStatus::kDeleted) picture.erase(update.track_id);
  }
  return picture;
}

}  // namespace radartrack::test
