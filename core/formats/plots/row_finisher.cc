#include "radartrack/core/formats/plots/row_finisher.h"

#include <cmath>
#include <utility>

#include "radartrack/core/geometry/units.h"

namespace radartrack {
namespace {

bool IsAtZero(const PolarPosition& at) { return at.range_m == 0 && at.azimuth_deg == 0; }
bool IsAtZero(const CartesianPosition& at) {
  return at.x_m == 0 && at.y_m == 0 && at.z_m.value_or(0) == 0;
}
bool IsAtZero(const GeodeticPosition& at) { return at.latitude_deg == 0 && at.longitude_deg == 0; }

// From metres to a vehicle's right and ahead of it, to east and north of it.
void TurnByHeading(double heading_deg, CartesianPosition& position) {
  const double sine = std::sin(heading_deg * kRadiansPerDegree);
  const double cosine = std::cos(heading_deg * kRadiansPerDegree);
  const double right_m = position.x_m;
  position.x_m = right_m * cosine + position.y_m * sine;
  position.y_m = position.y_m * cosine - right_m * sine;
  position.from_sensor = true;
}

}  // namespace

bool RowFinisher::Finish(Input& input, std::optional<RowPose>& row_pose) {
  // More than any scene holds, so that a column of arbitrary names cannot fill the memory.
  constexpr std::size_t kMostSensors = 4096;
  Plot& plot = std::get<Plot>(input);
  if (IsEmptySlot(plot) || (expects_repeats_ && IsRepeat(plot))) return false;
  ChangeAxes(plot);
  if (motions_.size() > kMostSensors) motions_.clear();
  const bool moved =
      row_pose && motions_[plot.sensor].Update(row_pose->pose, row_pose->has_velocity);
  auto* cartesian = std::get_if<CartesianPosition>(&plot.position);
  if (cartesian != nullptr && options_.axes != Axes::kEastNorth) {
    if (const auto motion = motions_.find(plot.sensor); motion != motions_.end()) {
      TurnByHeading(motion->second.heading_deg(), *cartesian);
    }
  }
  if (moved) {
    waiting_ = std::move(plot);
    input = std::move(row_pose->pose);
  }
  return true;
}

bool RowFinisher::TakeWaiting(Input& input) {
  if (!waiting_) return false;
  input = std::move(*waiting_);
  waiting_.reset();
  return true;
}

// Sensors with a fixed number of slots fill the unused ones with zeros. But it may be a target at
// the origin if the row is the only one, or the only kind, or names its target or its source.
bool RowFinisher::IsEmptySlot(const Plot& plot) {
  if (options_.keep_zeros ||
      !std::visit([](const auto& at) { return IsAtZero(at); }, plot.position)) {
    other_seen_ = true;
    return false;
  }
  const auto* cartesian = std::get_if<CartesianPosition>(&plot.position);
  const bool described = plot.mode_s.value_or(0) != 0 || plot.mode_a.value_or(0) != 0 ||
                         plot.mmsi || plot.source != PlotSource::kUnknown;
  if ((cartesian != nullptr && described) || !std::exchange(zero_seen_, true) || !other_seen_)
    return false;
  if (++report_.Skipped("rows at 0,0") == 1) {
    report_.Warn("rows at exactly 0,0 are taken for empty slots; --keep-zeros makes plots of them");
  }
  return true;
}

bool RowFinisher::IsRepeat(const Plot& plot) {
  if (!plot.mode_s) return false;
  const auto [last, is_new] = last_time_s_.try_emplace(*plot.mode_s, plot.time_s);
  if (is_new || std::exchange(last->second, plot.time_s) != plot.time_s) return false;
  ++report_.Skipped("repeats of a stale position");
  return true;
}

void RowFinisher::ChangeAxes(Plot& plot) const {
  if (auto* polar = std::get_if<PolarPosition>(&plot.position)) {
    if (options_.azimuth == AzimuthSense::kClockwise) return;
    polar->azimuth_deg = (polar->azimuth_deg > 0 ? 360 : 0) - polar->azimuth_deg;
  } else if (auto* cartesian = std::get_if<CartesianPosition>(&plot.position)) {
    if (options_.axes != Axes::kForwardLeft && options_.axes != Axes::kForwardRight) return;
    std::swap(cartesian->x_m, cartesian->y_m);
    if (options_.axes == Axes::kForwardLeft) cartesian->x_m = 0 - cartesian->x_m;  // Never -0.
  }
}

}  // namespace radartrack
