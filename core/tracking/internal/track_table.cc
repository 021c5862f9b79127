#include "radartrack/core/tracking/internal/track_table.h"

#include <cmath>
#include <utility>

namespace radartrack {
namespace {

float MajorSigma(const Covariance2& spread) {
  const double half_difference = (spread.xx - spread.yy) / 2;
  return std::sqrt(static_cast<float>(spread.Trace() / 2) +
                   std::sqrt(static_cast<float>(Square(half_difference) + Square(spread.xy))));
}

}  // namespace

Slot TrackTable::Add(Track&& track) {
  if (!free_.empty()) {
    const Slot slot = free_.back();
    free_.pop_back();
    tracks_[slot] = std::move(track);
    return slot;
  }
  if (tracks_.size() == tracks_.capacity()) {
    // Tracks are most of a tracker's memory, so the table grows by a quarter and does not double.
    const std::size_t capacity = tracks_.size() + tracks_.size() / 4 + 64;
    tracks_.reserve(capacity);
    reaches_.reserve(capacity);
    due_s_.reserve(capacity);
    free_.reserve(capacity);
  }
  tracks_.push_back(std::move(track));
  reaches_.emplace_back();
  due_s_.push_back(kNever);
  return slots() - 1;
}

void TrackTable::Remove(Slot slot) {
  tracks_[slot].status = TrackStatus::kDeleted;
  reaches_[slot].opens_s = due_s_[slot] = kNever;
  free_.push_back(slot);
}

void TrackTable::SetReach(Slot slot, std::uint32_t sensor, double opens_s,
                          const Settings& settings) {
  const Track& track = tracks_[slot];
  const HorizontalFilter& filter = track.horizontal;
  const Vector2 velocity_mps = filter.velocity_mps();
  reaches_[slot] = {
      .opens_s = opens_s,
      .time_s = filter.time_s(),
      .position_m = filter.position_m(),
      .vx_mps = static_cast<float>(velocity_mps.x),
      .vy_mps = static_cast<float>(velocity_mps.y),
      .sigma_m = MajorSigma(filter.Spread(0)),
      .sigma_mps = MajorSigma(filter.Spread(1)),
      .sigma_mps2 = static_cast<float>(
          std::sqrt(filter.Spread(2).Trace() +
                    Dot(filter.acceleration_mps2(), filter.acceleration_mps2()) / 4)),
      .noise_variance = static_cast<float>(filter.noise_variance()),
      .top_speed_mps = static_cast<float>(kTopSpeedMargin * settings.motion.max_speed_mps +
                                          Length(velocity_mps)),
      .sensor = static_cast<std::uint16_t>(sensor),
      .has_height = track.height.known(),
  };
}

}  // namespace radartrack
