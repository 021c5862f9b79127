#pragma once

#include <span>
#include <vector>
#include "radartrack/core/association/point_grid.h"
#include "radartrack/core/tracking/internal/sensors/measurement.h"

namespace radartrack {

// One sensor's plots in a slice, with a spatial index.
class SensorPlots {
 public:
  // Takes `indices` into `plots`.
  void Index(std::span<Measurement> plots, std::span<const std::uint32_t> indices) {
    plots_ = plots;
    indices_ = indices;
    positions_m_.clear();
    for (const std::uint32_t index : indices) positions_m_.push_back(plots[index].position_m);
    grid_.Build(positions_m_);
  }

  std::uint32_t size() const { return indices_.size(); }
  Measurement& operator[](std::uint32_t place) const { return plots_[indices_[place]]; }
  std::uint32_t IndexOf(std::uint32_t place) const { return indices_[place]; }
  std::span<const Vector2> positions_m() const { return positions_m_; }

  // The places of up to `most` plots. The span is valid until the next call.
  std::span<const std::uint32_t> Near(Vector2 centre_m, double radius_m, std::size_t most) {
    if (found_.size() < most) found_.resize(most);
    return grid_.Near(centre_m, radius_m, std::span(found_).first(most));
  }

 private:
  std::span<Measurement> plots_;
  std::span<const std::uint32_t> indices_;
  std::vector<Vector2> positions_m_;
  PointGrid grid_;
  std::vector<std::uint32_t> found_;
};

}  // namespace radartrack
