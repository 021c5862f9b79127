#include "radartrack/core/tracking/internal/grouping/claims.h"
#include "radartrack/core/tracking/internal/grouping/neighbours.h"
#include "radartrack/core/tracking/internal/grouping/place_order.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// All are tuned.
//
// A track claims while its position's variance is under this multiple of its noise and size.
constexpr double kMostClaimDoubt = 2.4;

constexpr std::uint32_t kHitsToClaim = 2;
constexpr double kClaimSigmas = 3;
// An extent is never known exactly, so its edge is as soft as this share of the link.
constexpr double kEdgeShare = 0.12;
constexpr std::size_t kMostPlotsClaimed = 4096;

// The box of a track's extent, no larger than its kind of object.
Box BoxOf(const Track& track, const ObjectShape& shape) {
  Box box = track.echo() != nullptr ? Box::Of(track.echo()->extent()) : Box{};
  box.half_length_m = std::min(box.half_length_m, shape.length_m / 2);
  box.half_width_m = std::min(box.half_width_m, shape.width_m / 2);
  return box;
}

}  // namespace

std::span<const Slot> Claims::Find(SensorPlots& plots, const Network& network,
                                   const Settings& settings) {
  owners_.assign(plots.size(), kNoSlot);
  densities_.assign(plots.size(), 0);
  Outline outline{Strip{Clockwise(plots[0].line_of_sight)},
                  Strip{Clockwise(plots[plots.size() - 1].line_of_sight)},
                  Strip{plots[0].line_of_sight}};
  for (const Vector2 position_m : plots.positions_m()) {
    for (Strip& strip : outline) strip.Include(position_m);
  }
  const double margin_m = network.sensors[plots[0].sensor].shape().length_m;
  nearby_.resize(network.tracks.Near(outline, margin_m, nearby_).size());
  // The tracks go through a large frame in the order of its plots.
  if (plots.size() >= PlaceOrder::kLeastPlots) {
    std::ranges::sort(nearby_, {},
                      [&](Slot slot) { return std::pair(network.tracks.CentreOf(slot).x, slot); });
  }
  for (std::size_t i = 0; i < nearby_.size(); ++i) {
    if (i + kFetchAhead < nearby_.size()) {
      Prefetch(network.tracks[nearby_[i + kFetchAhead]]);
      network.tracks.FetchExtras(nearby_[i + kFetchAhead / 2]);
      network.tracks.FetchRecords(nearby_[i + 1]);
    }
    const Slot slot = nearby_[i];
    const Track& track = network.tracks[slot];
    if (track.hits >= kHitsToClaim) Claim(slot, plots, network, settings);
  }
  return owners_;
}

void Claims::Claim(Slot slot, SensorPlots& plots, const Network& network,
                   const Settings& settings) {
  const Track& track = network.tracks[slot];
  const Sensor& sensor = network.sensors[plots[0].sensor];
  const ObjectShape& shape = sensor.shape();
  const double time_s = (plots[0].time_s + plots[plots.size() - 1].time_s) / 2;
  const MotionStep step(std::max(0.0, time_s - track.horizontal.time_s), track.Model(settings));
  const Vector2 centre_m = track.horizontal.PositionAfter(step);
  const Covariance2 doubt_m2 = track.horizontal.PositionCovarianceAfter(step);
  const Box box = BoxOf(track, shape);

  const Vector2 from_sensor_m = centre_m - sensor.PositionAt(time_s);
  const double range_m = std::max(Length(from_sensor_m), 1e-6);
  const Vector2 sight = (1 / range_m) * from_sensor_m;
  const Covariance2 noise_m2 =
      plots[0].noise_from == NoiseFrom::kPlot ? plots[0].Noise() : sensor.NoiseAt(centre_m, time_s);
  // A track that could be anywhere near leaves its plots to be clustered.
  if (doubt_m2.Trace() >
      kMostClaimDoubt * (noise_m2.Trace() + Square(box.half_length_m) + Square(shape.link_m)))
    return;
  const Covariance2 blur_m2 = Widened(noise_m2 + doubt_m2, Square(kEdgeShare * shape.link_m));
  const Covariance2 per_blur = blur_m2.Inverse();
  const Vector2 side = Clockwise(box.axis);
  const Echo* echo = track.echo();
  const double peak = track.PlotsALook() * track.existence.probability() /
                      ((2 * box.half_length_m + 2.5 * std::sqrt(blur_m2.Along(box.axis))) *
                       (2 * box.half_width_m + 2.5 * std::sqrt(blur_m2.Along(side))));
  const Vector2 velocity_mps = track.horizontal.velocity;
  const std::optional<float> range_rate_mps =
      echo != nullptr ? echo->range_rate_mps() : std::nullopt;
  const double crossing_mps = Dot(Clockwise(sight), velocity_mps);
  const double change_m2ps2 = Square(
      step.interval_s * (track.Model(settings).sudden_mps2 / 2 + Square(crossing_mps) / range_m));

  const double radius_m =
      Length({box.half_length_m, box.half_width_m}) + kClaimSigmas * std::sqrt(blur_m2.Trace());
  const std::span<const std::uint32_t> near = plots.Near(centre_m, radius_m, kMostPlotsClaimed);
  for (const std::uint32_t i : near) Prefetch(plots[i]);
  for (const std::uint32_t i : near) {
    const Measurement& plot = plots[i];
    const Vector2 offset_m = plot.position_m - centre_m - (plot.time_s - time_s) * velocity_mps;
    const Vector2 outside_m =
        offset_m -
        std::clamp(Dot(offset_m, box.axis), -box.half_length_m, box.half_length_m) * box.axis -
        std::clamp(Dot(offset_m, side), -box.half_width_m, box.half_width_m) * side;
    double squared = per_blur.Along(outside_m);
    if (squared > Square(kClaimSigmas)) continue;
    if (plot.codes != Codes{} && track.identity.LikelihoodRatio(plot.codes) < 1) continue;
    if (range_rate_mps && plot.has_range_rate()) {
      const Vector2 turn = plot.line_of_sight - sight;
      const double rate_squared =
          Square(plot.range_rate_mps - *range_rate_mps) /
          (RangeRateSpread(plot, Dot(turn, turn),
                           std::abs(crossing_mps) + std::sqrt(track.horizontal.vv.Trace()), shape) +
           change_m2ps2);
      if (rate_squared > Square(kPlainSigmas)) continue;
      squared += rate_squared;
    }
    const double density = peak / Square(Square(Square(1 + squared / 16)));
    if (density <= densities_[i]) continue;
    densities_[i] = density;
    owners_[i] = slot;
  }
}

}  // namespace radartrack
