#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/association/point_grid.h"
#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/time/slice.h"
#include "radartrack/core/tracking/internal/tracks/track_table.h"

namespace radartrack {

// Finds the few plots of one sensor's batch that can be in a track's gate.
class GateSearch {
 public:
  // No track is compared with more plots than this, however they crowd.
  static constexpr std::size_t kMaxNeighbours = 128;

  // `batch` holds indices into the slice's plots, in time order.
  void Index(const Slice& slice, std::span<const std::uint32_t> batch, const Sensor& sensor);

  // A plot, by its index in the slice, that may be in a track's gate.
  struct Pair {
    Slot slot = kNoSlot;
    std::uint32_t plot : 30 = 0;
    bool only : 1 = false;     // The track has no other neighbour.
    bool crowded : 1 = false;  // The track has more neighbours than were searched.
  };
  // In the order of the tracks' slots.
  std::span<Pair> Pairs(const TrackTable& tracks, const Settings& settings);

  // Places in the batch of the plots near one of them. The span is valid until the next call.
  std::span<const std::uint32_t> Near(const Measurement& plot, double radius_m) {
    return grid_.Near(IndexedAt(plot), radius_m, std::span(places_).first(kMaxNeighbours));
  }

 private:
  static constexpr std::size_t kCirclesAtOnce = 32;
  // A few plots far apart have many tracks in their outline, and a scan for each plot finds fewer.
  static constexpr std::size_t kFewPlots = 128;
  static constexpr std::size_t kTracksWorthAScan = 32;

  struct Circle {
    Slot slot = kNoSlot;
    float radius_m = 0;
    Vector2 centre_m;
  };

  // Where the track's plot can be, if it is in the batch.
  Circle CircleOf(Slot slot, const GateBound& bound, const Settings& settings) const;
  Circle AllowingForHeight(const Circle& ground, const GateBound& bound) const;
  // A radar's plots are indexed at their slant ranges, which rest on no height. So a height that is
  // missing or garbled needs no wider search.
  Vector2 IndexedAt(const Measurement& plot) const {
    return by_slant_ && plot.has_height() ? plot.position_m + plot.ShiftToSlantRange()
                                          : plot.position_m;
  }
  void AddPairs(Slot slot, const GateBound& bound, std::span<const std::uint32_t> places);

  Outline outline_;
  PointGrid grid_;
  std::vector<Vector2> positions_m_;
  std::vector<Slot> slots_;
  std::vector<Pair> pairs_;
  std::array<std::uint32_t, kCirclesAtOnce * kMaxNeighbours> places_{};

  std::span<const Measurement> plots_;
  std::span<const std::uint32_t> batch_;
  std::uint32_t sensor_ = 0;
  Vector2 sensor_position_m_;
  double sensor_height_m_ = 0;
  double first_s_ = 0;
  double last_s_ = 0;
  // The largest of the batch.
  double variance_m2_ = 0;       // Along the line of sight.
  double angular_variance_ = 0;  // Across it, over the range squared.
  double largest_variance_m2_ = 0;
  double slant_correction_m_ = 0;
  bool any_slant_ = false;
  bool by_slant_ = false;  // Every plot has a slant range.
};

}  // namespace radartrack
