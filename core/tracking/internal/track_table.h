#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/tracking/internal/track.h"

namespace radartrack {

// A track's place in its table. It holds until the track is removed.
using Slot = std::uint32_t;
inline constexpr Slot kNoSlot = UINT32_MAX;

// Just enough of a track to bound where its next plot can be.
struct Reach {
  // Before this, `sensor`'s beam cannot have come round again. Never, for an empty slot.
  double opens_s = kNever;
  double time_s = 0;
  Vector2 position_m;
  float vx_mps = 0;
  float vy_mps = 0;
  // Upper bounds, in any direction.
  float sigma_m = 0;
  float sigma_mps = 0;
  float sigma_mps2 = 0;
  float noise_variance = 0;
  float top_speed_mps = 0;  // Of the target, relative to the prediction.
  std::uint16_t sensor = 0;
  bool has_height = false;

  void serialize(auto& archive) {
    archive(opens_s, time_s, position_m, vx_mps, vy_mps, sigma_m, sigma_mps, sigma_mps2,
            noise_variance, top_speed_mps, sensor, has_height);
  }
};

// A picture's tracks. The little that every step reads of every track lies in arrays of its own.
class TrackTable {
 public:
  Slot Add(Track&& track);
  void Remove(Slot slot);

  Track& operator[](Slot slot) { return tracks_[slot]; }
  const Track& operator[](Slot slot) const { return tracks_[slot]; }
  Slot slots() const { return static_cast<Slot>(tracks_.size()); }
  bool empty() const { return tracks_.size() == free_.size(); }

  std::span<const Reach> reaches() const { return reaches_; }
  // Call after a plot of `sensor` has changed the track's filter.
  void SetReach(Slot slot, std::uint32_t sensor, double opens_s, const Settings& settings);

  // When each track next needs attention if it gets no plot.
  std::span<double> due_s() { return due_s_; }

  // Starts to fetch a track from memory.
  void Prefetch(Slot slot) const {
    const auto* bytes = reinterpret_cast<const char*>(&tracks_[slot]);
    for (std::size_t line = 0; line < sizeof(Track); line += 64) __builtin_prefetch(bytes + line);
  }

  void serialize(auto& archive) { archive(tracks_, reaches_, due_s_, free_); }

 private:
  std::vector<Track> tracks_;
  std::vector<Reach> reaches_;
  std::vector<double> due_s_;
  std::vector<Slot> free_;
};

}  // namespace radartrack
