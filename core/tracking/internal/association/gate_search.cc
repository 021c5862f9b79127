#include "radartrack/core/tracking/internal/association/gate_search.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/support/scratch.h"

namespace radartrack {

void GateSearch::Index(const Slice& slice, std::span<const std::uint32_t> batch,
                       const Sensor& sensor) {
  plots_ = slice.plots;
  batch_ = batch;
  sensor_ = slice.plots[batch.front()].sensor;
  first_s_ = slice.plots[batch.front()].time_s;
  last_s_ = slice.plots[batch.back()].time_s;
  sensor_position_m_ = sensor.PositionAt(last_s_);
  sensor_height_m_ = sensor.height_m();

  // Any axes would do. These fit a sector closely: across its two edges, and along one.
  const Vector2 first_sight = slice.plots[batch.front()].line_of_sight;
  const Vector2 last_sight = slice.plots[batch.back()].line_of_sight;
  Outline outline{Strip{Clockwise(first_sight)}, Strip{Clockwise(last_sight)}, Strip{first_sight}};
  float variance_m2 = 0;
  float across_variance_m2 = 0;
  float angular_variance = 0;
  float slant_correction_m = 0;
  float slant_range_m = 0;
  float least_slant_range_m = kNever;
  bool any_height = false;
  std::uint8_t outlier_variance = kOutlierVariance;
  Renew(positions_m_, batch.size());
  for (const std::uint32_t index : batch) {
    const Measurement& plot = slice.plots[index];
    positions_m_.push_back(plot.position_m);
    least_slant_range_m = std::min(least_slant_range_m, plot.slant_range_m);
    outlier_variance = std::max(outlier_variance, plot.outlier_variance);
    any_height |= plot.has_height();
    for (Strip& strip : outline) strip.Include(plot.position_m);
    variance_m2 = std::max(variance_m2, plot.along_variance_m2);
    across_variance_m2 = std::max(across_variance_m2, plot.across_variance_m2);
    const float range_m2 = plot.ground_range_m * plot.ground_range_m + 1e-6F;
    if (plot.across_variance_m2 > std::max(variance_m2, angular_variance * range_m2))
      angular_variance = plot.across_variance_m2 / range_m2;
    slant_correction_m = std::max(slant_correction_m, plot.slant_range_m - plot.ground_range_m);
    slant_range_m = std::max(slant_range_m, plot.slant_range_m);
  }
  outline_ = outline;
  // The tracks' bounds allow only for the usual outliers.
  const double wider = 1 + (outlier_variance - kOutlierVariance) / kWidestNoise;
  variance_m2_ = wider * variance_m2;
  largest_variance_m2_ = wider * std::max(variance_m2, across_variance_m2);
  angular_variance_ = wider * angular_variance;
  slant_correction_m_ = slant_correction_m;
  any_slant_ = slant_range_m > 0;
  by_slant_ = least_slant_range_m > 0;
  for (std::size_t i = 0; by_slant_ && any_height && i < batch.size(); ++i)
    positions_m_[i] = IndexedAt(slice.plots[batch[i]]);
  grid_.Build(positions_m_);
}

[[gnu::flatten]] std::span<GateSearch::Pair> GateSearch::Pairs(const TrackTable& tracks,
                                                               const Settings& settings) {
  const double margin_m =
      *settings.options.gate_sigmas * std::sqrt(kWidestNoise * largest_variance_m2_) +
      slant_correction_m_;
  auto slots = tracks.Near(outline_, margin_m, slots_);
  if (batch_.size() <= kFewPlots && slots.size() > kTracksWorthAScan * batch_.size())
    slots = tracks.NearAny(positions_m_, margin_m + (by_slant_ ? slant_correction_m_ : 0), slots_);
  Renew(pairs_, batch_.size());
  // Each stage takes a run of tracks, so that the processor can work on several of them at once.
  std::array<Circle, kCirclesAtOnce> circles;
  std::array<std::span<const std::uint32_t>, kCirclesAtOnce> neighbours;
  for (std::size_t next = 0; next < slots.size();) {
    std::size_t count = 0;
    for (; next < slots.size() && count < circles.size(); ++next) {
      if (next + kCirclesAtOnce < slots.size()) {
        Prefetch(tracks.bound(slots[next + kCirclesAtOnce]));
      }
      if (!tracks.bound(slots[next]).Closed(sensor_, last_s_)) {
        circles[count++] = CircleOf(slots[next], tracks.bound(slots[next]), settings);
      }
    }
    for (std::size_t i = 0, used = 0; i < count; used += neighbours[i++].size()) {
      neighbours[i] = grid_.Near(circles[i].centre_m, circles[i].radius_m,
                                 std::span(places_).subspan(used, kMaxNeighbours));
    }
    for (std::size_t i = 0; i < count; ++i) {
      AddPairs(circles[i].slot, tracks.bound(circles[i].slot), neighbours[i]);
    }
  }
  return pairs_;
}

void GateSearch::AddPairs(Slot slot, const GateBound& bound,
                          std::span<const std::uint32_t> places) {
  for (const std::uint32_t place : places) {
    const std::uint32_t plot = batch_[place];
    // The first test spares most tracks a look at the plot.
    if (bound.Closed(sensor_, first_s_) && bound.Closed(sensor_, plots_[plot].time_s)) continue;
    pairs_.push_back({slot, plot, places.size() == 1, places.size() == kMaxNeighbours});
  }
}

GateSearch::Circle GateSearch::CircleOf(Slot slot, const GateBound& bound,
                                        const Settings& settings) const {
  const Vector2 centre_m = bound.PositionAt((first_s_ + last_s_) / 2);
  const Vector2 from_sensor_m = centre_m - sensor_position_m_;
  const double range_m2 = Dot(from_sensor_m, from_sensor_m);
  // A large object beside the sensor spans a wide angle, which says nothing of the plots far out.
  const double variance_m2 = std::min<double>(
      largest_variance_m2_, std::max<double>(variance_m2_, angular_variance_ * range_m2));
  const double radius_m = bound.RadiusAt(last_s_, variance_m2, settings) +
                          (last_s_ - first_s_) / 2 * bound.speed_bound_mps();
  // A track with no height stands at its slant range.
  if (!any_slant_ || !bound.has_height())
    return {slot, static_cast<float>(radius_m + (by_slant_ ? 0 : slant_correction_m_)), centre_m};
  return AllowingForHeight({slot, static_cast<float>(radius_m), centre_m}, bound);
}

GateSearch::Circle GateSearch::AllowingForHeight(const Circle& ground,
                                                 const GateBound& bound) const {
  const Vector2 from_sensor_m = ground.centre_m - sensor_position_m_;
  const double radius_m = ground.radius_m;
  const double rise_m = std::abs(bound.height_m() - sensor_height_m_);
  const double slack_m = bound.HeightSlackAt(last_s_);
  const double range_m = Length(from_sensor_m);
  if (const bool overhead = range_m < 2 * radius_m; overhead || !by_slant_) {
    const double farther_m = Length({range_m, rise_m + slack_m}) - range_m;
    return {ground.slot, static_cast<float>(radius_m + (overhead ? rise_m : 0) + farther_m),
            ground.centre_m};
  }
  // Going out to the slant range stretches the circle sideways, most of all at its near edge.
  const double slant_m = std::sqrt(Dot(from_sensor_m, from_sensor_m) + Square(rise_m));
  return {ground.slot,
          static_cast<float>((radius_m * (slant_m - radius_m) + slack_m * (rise_m + slack_m)) /
                             (range_m - radius_m)),
          sensor_position_m_ + (slant_m / range_m) * from_sensor_m};
}

}  // namespace radartrack
