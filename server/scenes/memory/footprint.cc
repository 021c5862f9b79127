#include "radartrack/server/scenes/memory/footprint.h"

#include <algorithm>

namespace radartrack::server {
namespace {

// The tracker's tables keep the size that they have grown to.
constexpr std::size_t kTableBytesPerTrack = 1000;
// Its latest update, and the tracker's work on a scan.
constexpr std::size_t kWorkingBytesPerTrack = 2000;
// A checkpoint has 1.5 kB a track, and is held twice over on its way to or from the disk.
constexpr std::size_t kCheckpointBytesPerTrack = 3000;
constexpr std::size_t kBytesPerWaitingPlot = 300;
// Its maps of clutter and coverage, its survey, and its share of a checkpoint.
constexpr std::size_t kBytesPerSensor = 150'000;

}  // namespace

void Footprint::Observe(const SceneStatus& status) {
  const SceneCounters& now = status.counters;
  max_tracks_ = status.options.max_tracks;
  max_sensors_ = status.options.max_sensors;
  tracks_ = now.tracks_tentative + now.tracks_confirmed + now.tracks_coasting + now.tracks_lost;
  most_tracks_ = std::max(most_tracks_, tracks_);
  waiting_plots_ = status.plots_queued;
  if (sensors_.size() == status.sensors.size()) return;
  sensors_.clear();
  for (const SensorStatus& sensor : status.sensors) sensors_.insert(sensor.config.id);
}

void Footprint::Foresee(const std::vector<Input>& inputs, Growth& growth) const {
  const std::string* previous = nullptr;
  for (const Input& input : inputs) {
    const auto* plot = std::get_if<Plot>(&input);
    if (plot == nullptr) continue;
    ++growth.plots;
    if (previous != nullptr && *previous == plot->sensor) continue;
    previous = &plot->sensor;
    if (sensors_.size() + growth.new_sensors.size() < max_sensors_ && !sensors_.contains(*previous))
      growth.new_sensors.insert(*previous);
  }
}

std::size_t Footprint::BytesWith(const Growth& growth) const {
  const std::uint64_t tracks = std::min(tracks_ + waiting_plots_ + growth.plots, max_tracks_);
  return std::max(most_tracks_, tracks) * kTableBytesPerTrack +
         tracks * (kWorkingBytesPerTrack + (stored_ ? kCheckpointBytesPerTrack : 0)) +
         waiting_plots_ * kBytesPerWaitingPlot +
         (sensors_.size() + growth.new_sensors.size()) * kBytesPerSensor;
}

}  // namespace radartrack::server
