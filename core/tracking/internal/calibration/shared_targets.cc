#include "radartrack/core/tracking/internal/calibration/shared_targets.h"
#include <algorithm>
#include <utility>
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// A plot ends one line and starts the next, so the errors of disagreements are not independent.
constexpr double kLineCorrelation = 1.5;
// Two sensors see the same two parts of an aircraft for as long as it keeps its heading.
constexpr double kParallaxPersistence = 12;
constexpr double kComparisonsInOnePlace = 20;

}  // namespace

std::span<const Disagreement> SharedTargets::Add(const Measurement& plot, Slot slot,
                                                 const Network& network, const Settings& settings) {
  Notes* notes = sample_.Of(slot, network.tracks);
  if (notes == nullptr) return {};
  auto* const latest = &notes->latest;
  const Track& track = network.tracks[slot];
  const Sensor& sensor = network.sensors[plot.sensor];
  auto own = std::ranges::find(*latest, plot.sensor, &LatestPlot::sensor);
  if (own == latest->end())
    *(own = std::ranges::min_element(*latest, {}, &LatestPlot::time_s)) = {};
  const LatestPlot after{plot.time_s, track.ObservationOf(plot, settings).position_m, plot.Noise(),
                         plot.sensor};
  const LatestPlot before = std::exchange(*own, after);

  found_.clear();
  const double span_s = after.time_s - before.time_s;
  if (!(span_s > 0 && span_s <= kOverdueScans * sensor.period_s())) return {};
  const HorizontalFilter& filter = track.horizontal;
  // A target that stays put has the same errors again and again.
  const double parallax_m2 = Square(track.Model(settings).shape.parallax_m);
  if (Widened(after.noise_m2, parallax_m2).MahalanobisSquared(filter.position - notes->compared_m) >
      Square(kGateSigmas)) {
    notes->compared_m = filter.position;
    notes->compared = 0;
  }
  if (notes->compared >= kComparisonsInOnePlace) return {};
  // The line's own slope shares the noise of the disagreement, which would bias the estimate. So
  // the filter's velocity is better, unless plots that disagree have spoilt it.
  const Vector2 line_m = after.position_m - before.position_m;
  const bool spoilt =
      (before.noise_m2 + after.noise_m2).MahalanobisSquared(line_m - span_s * filter.velocity) >
      Square(kPlainSigmas);
  const Vector2 velocity_mps = spoilt ? (1 / span_s) * line_m : filter.velocity;
  for (const LatestPlot& other : *latest) {
    if (other.sensor == plot.sensor || other.time_s < before.time_s || other.time_s >= after.time_s)
      continue;
    // The quicker sensor draws the line.
    const Sensor& other_sensor = network.sensors[other.sensor];
    if (std::pair(other_sensor.period_s(), other.sensor) <
        std::pair(sensor.period_s(), std::uint32_t{plot.sensor}))
      continue;
    const double share = (other.time_s - before.time_s) / span_s;
    const double bend_s2 = share * (1 - share) * Square(span_s) / 2;
    const double bend_variance =
        filter.manoeuvre.noise_variance() * span_s + Dot(filter.acceleration, filter.acceleration);
    const Covariance2 noise_m2 =
        other.noise_m2 + Square(1 - share) * before.noise_m2 + Square(share) * after.noise_m2;
    const Vector2 on_line_m = (1 - share) * before.position_m + share * after.position_m;
    const auto view = [&](std::uint32_t index) {
      return Disagreement::View(index, on_line_m - network.sensors[index].PositionAt(other.time_s),
                                velocity_mps);
    };
    found_.push_back(
        {other.position_m - on_line_m,
         kLineCorrelation * Widened(noise_m2, bend_variance * Square(bend_s2) + parallax_m2),
         view(other.sensor), view(plot.sensor), parallax_m2 > 0 ? kParallaxPersistence : 1});
  }
  notes->compared += found_.size();
  return found_;
}

void SharedTargets::Correct(std::uint32_t sensor, const SensorBias& by, const Network& network) {
  for (auto& entry : sample_.entries) {
    for (LatestPlot& plot : entry.notes.latest) {
      if (plot.sensor != sensor || plot.time_s == -kNever) continue;
      plot.position_m = network.sensors[sensor].Debiased(plot.position_m, plot.time_s, by);
      plot.time_s -= by.time_s;
    }
  }
}

}  // namespace radartrack
