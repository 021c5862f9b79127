#include "radartrack/core/tracking/internal/grouping/place_order.h"

#include <algorithm>
#include <numeric>

#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {

Slice PlaceOrder::Of(const Slice& slice) {
  constexpr std::size_t kPlotsAStrip = 256;
  const std::span<const Measurement> frame = slice.plots;
  if (frame.size() < kLeastPlots || frame.front().time_s != frame.back().time_s ||
      slice.settled < frame.size())
    return slice;

  double west_m = kNever;
  double east_m = -kNever;
  for (std::size_t i = 0; i < frame.size(); i += frame.size() / kMostProbes) {
    west_m = std::min(west_m, frame[i].position_m.x);
    east_m = std::max(east_m, frame[i].position_m.x);
  }
  // A counting sort into strips, which keeps the order within each.
  places_.assign(frame.size() / kPlotsAStrip, 0);
  const double strips_per_m = (places_.size() - 1) / (east_m - west_m + 1);
  strips_.clear();
  for (const Measurement& plot : frame) {
    if (plot.sensor != frame.front().sensor) return slice;
    strips_.push_back(strips_per_m * (std::clamp(plot.position_m.x, west_m, east_m) - west_m));
    ++places_[strips_.back()];
  }
  std::exclusive_scan(places_.begin(), places_.end(), places_.begin(), 0U);
  if (plots_.size() < frame.size()) plots_.resize(frame.size() + frame.size() / 16);
  for (std::size_t i = 0; i < frame.size(); ++i) plots_[places_[strips_[i]]++] = frame[i];
  return {slice.begin_s, slice.end_s, std::span(plots_).first(frame.size()), slice.settled};
}

}  // namespace radartrack
