#include "radartrack/core/tracking/internal/sensors/impression.h"

#include <cmath>
#include <vector>

#include "radartrack/core/geometry/units.h"
#include "radartrack/core/tracking/internal/models/sensor_model.h"
#include "radartrack/core/tracking/internal/models/target_class.h"
#include "radartrack/core/tracking/internal/support/bounds.h"
#include "radartrack/core/tracking/internal/support/quantile.h"

namespace radartrack {
namespace {

// A run's third plot is at least this many times nearer its expected place than any other plot is.
constexpr double kStandsOut = 5;
// A plot this far above the sensor is not on the surface.
constexpr double kAloftM = 40;
// Among a few plots any three make a row of sorts, so its error must be under this share of the
// reach.
constexpr double kLoosestRow = 0.015;

struct PlacedSample {
  double time_s = 0;
  Vector2 place_m;
};

// Three plots of successive scans that are likely one target's.
struct ThreeInARow {
  Vector2 error_m;  // Of the third, scaled to the noise of one plot.
  double speed_mps = 0;
};

// A target that keeps its velocity.
struct Course {
  Vector2 PlaceAt(double time_s) const {
    return from.place_m + (time_s - from.time_s) * velocity_mps;
  }

  PlacedSample from;
  Vector2 velocity_mps;
};

// The two plots of the scan after `after_s` that are nearest to the course.
std::array<const PlacedSample*, 2> NearestTwo(std::span<const PlacedSample> plots, double after_s,
                                              double period_s, const Course& course) {
  std::array<const PlacedSample*, 2> nearest{};
  std::array distances_m2{kNever, kNever};
  for (const PlacedSample& plot : std::span(
           std::ranges::upper_bound(plots, after_s + period_s / 2, {}, &PlacedSample::time_s),
           std::ranges::lower_bound(plots, after_s + 1.5 * period_s, {}, &PlacedSample::time_s))) {
    const Vector2 off_m = plot.place_m - course.PlaceAt(plot.time_s);
    if (Dot(off_m, off_m) >= distances_m2[1]) [[likely]]
      continue;
    nearest[1] = &plot;
    distances_m2[1] = Dot(off_m, off_m);
    if (distances_m2[1] >= distances_m2[0]) continue;
    std::swap(nearest[0], nearest[1]);
    std::swap(distances_m2[0], distances_m2[1]);
  }
  return nearest;
}

// Each probe reads whole scans, so a large sample gets fewer, though never under a quarter as many.
std::size_t ProbeStride(std::size_t plots) {
  constexpr std::size_t kLargeSample = 10'000;
  return 1 + plots / kMostProbes * std::min<std::size_t>(4, 1 + plots / kLargeSample);
}

std::optional<ThreeInARow> RowFrom(const PlacedSample& first, std::span<const PlacedSample> plots,
                                   double period_s) {
  for (const PlacedSample* second : NearestTwo(plots, first.time_s, period_s, {first})) {
    if (second == nullptr) break;
    const Course course{first,
                        (1 / (second->time_s - first.time_s)) * (second->place_m - first.place_m)};
    const auto [third, other] = NearestTwo(plots, second->time_s, period_s, course);
    if (third == nullptr) break;
    const Vector2 error_m = third->place_m - course.PlaceAt(third->time_s);
    if (other != nullptr &&
        Length(other->place_m - course.PlaceAt(other->time_s)) < kStandsOut * Length(error_m))
      continue;
    const double moved_m = std::max(0.0, Length(third->place_m - first.place_m) - Length(error_m));
    return ThreeInARow{(1 / std::sqrt(6)) * error_m, moved_m / (third->time_s - first.time_s)};
  }
  return std::nullopt;
}

// Whether the sensor soon comes back to the place of `plots[0]`, far more closely than the row that
// starts there would allow. That row is then of several targets, which the sensor reports in turn.
bool IsRevisited(std::span<const PlacedSample> plots, const ThreeInARow& row) {
  constexpr std::size_t kMostTargetsInTurn = 20;
  return std::ranges::any_of(plots.first(std::min(plots.size(), 1 + kMostTargetsInTurn)).subspan(2),
                             [&](const auto& later) {
                               return 2 * kStandsOut * Length(later.place_m - plots[0].place_m) <
                                      Length(row.error_m);
                             });
}

void MeasureRows(std::span<const PlacedSample> plots, double period_s, Impression& impression) {
  std::vector<double> along_m;
  std::vector<double> across_deg;
  std::vector<double> speeds_mps;
  std::size_t tried = 0;
  const double scans = 1 + (plots.back().time_s - plots.front().time_s) / period_s;
  for (std::size_t i = 0;
       i < plots.size() && plots[i].time_s + 1.99 * period_s < plots.back().time_s;
       i += ProbeStride(plots.size())) {
    ++tried;
    const std::optional<ThreeInARow> row = RowFrom(plots[i], plots, period_s);
    if (!row) continue;
    if (Length(row->error_m) > kLoosestRow * impression.reach_m &&
        (plots.size() > 1.5 * scans || IsRevisited(plots.subspan(i), *row)))
      continue;
    const double range_m = Length(plots[i].place_m) + 1e-9;
    along_m.push_back(std::abs(Dot(row->error_m, plots[i].place_m)) / range_m);
    across_deg.push_back(std::abs(Dot(row->error_m, Clockwise(plots[i].place_m))) /
                         Square(range_m) / kRadiansPerDegree);
    speeds_mps.push_back(row->speed_mps);
  }
  // Chance puts about a tenth of the plots of clutter in a row, and fewer of those of a cloud.
  if (3 * speeds_mps.size() <= tried || speeds_mps.size() < std::min<std::size_t>(tried, 3)) return;
  impression.speed_mps = Quantile(speeds_mps, 0.5);
  if (speeds_mps.size() < 5) return;
  impression.sigma_range_m = Quantile(along_m, 0.5) / kMedianSigmas;
  impression.sigma_azimuth_deg = Quantile(across_deg, 0.5) / kMedianSigmas;
}

// The share of plots that have a far nearer neighbour in their own scan than chance would give
// them.
double ClusteredShare(std::span<const PlacedSample> plots, double period_s, double spacing_m) {
  double tried = 0;
  double clustered = 0;
  for (std::size_t i = 0; i < plots.size(); i += ProbeStride(plots.size()), ++tried) {
    const PlacedSample* other =
        NearestTwo(plots, plots[i].time_s - period_s, period_s, {plots[i]})[1];
    if (other != nullptr && Length(other->place_m - plots[i].place_m) < 0.15 * spacing_m)
      ++clustered;
  }
  return clustered / tried;
}

// The log-likelihood of a ratio to what is typical, under a log-normal distribution with long
// tails.
double Untypical(double ratio, double spread) {
  return -3 * std::log1p(Square(std::log(ratio + 1e-9) / spread) / 5);
}

// The spread of plots about their middle is only a lower bound on their sensor's reach, and a few
// plots close together say least of all.
double ReachLogLikelihood(const Impression& seen, double usual_m) {
  const double ratio = seen.reach_m / usual_m;
  if (ratio > 1 || seen.from_sensor) return (ratio > 1 ? 2 : 1) * Untypical(ratio, 0.9);
  return seen.FillsAnArea() ? 0.6 * Untypical(ratio, 0.9) : std::log(ratio + 1 / usual_m) / 3;
}

}  // namespace

Impression Impression::Of(std::span<const ScanSample> samples, double period_s, bool from_sensor) {
  Impression impression{.period_s = period_s, .from_sensor = from_sensor};
  std::vector<PlacedSample> plots;
  std::vector<double> xs_m;
  std::vector<double> ys_m;
  std::vector<double> radial_speeds_mps;
  // Where enough plots move, those at rest are the surroundings, and say nothing of the targets.
  const auto moves = [](const ScanSample& sample) {
    return std::abs(sample.range_rate_mps.value_or(0)) >= 0.1;
  };
  const bool some_move = std::ranges::count_if(samples, moves) >= 10;
  for (const ScanSample& sample : samples) {
    if (sample.is_marker || (some_move && !moves(sample))) continue;
    plots.push_back({sample.time_s, sample.range_m * Direction(sample.azimuth_deg)});
    xs_m.push_back(plots.back().place_m.x);
    ys_m.push_back(plots.back().place_m.y);
    impression.aloft_share += sample.rise_m > kAloftM ? 1 : 0;
    impression.aircraft_share += sample.address != 0 && !sample.is_ship ? 1 : 0;
    impression.ship_share += sample.is_ship ? 1 : 0;
    if (moves(sample)) radial_speeds_mps.push_back(std::abs(*sample.range_rate_mps));
  }
  if (plots.empty()) return impression;
  for (double* share :
       {&impression.aloft_share, &impression.aircraft_share, &impression.ship_share})
    *share /= plots.size();

  if (!from_sensor) impression.middle_m = {Quantile(xs_m, 0.5), Quantile(ys_m, 0.5)};
  std::vector<double> ranges_m;
  ranges_m.reserve(plots.size());
  for (const PlacedSample& plot : plots)
    ranges_m.push_back(Length(plot.place_m - impression.middle_m));
  impression.reach_m = Quantile(ranges_m, 0.85);

  if (period_s == 0) return impression;

  if (!radial_speeds_mps.empty()) impression.speed_mps = Quantile(radial_speeds_mps, 0.75);
  if (!std::ranges::is_sorted(plots, {}, &PlacedSample::time_s))
    std::ranges::stable_sort(plots, {}, &PlacedSample::time_s);
  MeasureRows(plots, period_s, impression);
  impression.plots_a_scan =
      plots.size() * period_s / (plots.back().time_s - plots.front().time_s + period_s);
  impression.clustered_share =
      ClusteredShare(plots, period_s, impression.reach_m / std::sqrt(impression.plots_a_scan));
  return impression;
}

ClassWeights Impression::Fit() const {
  ClassWeights weights;
  for (const Motion kind : kClasses) {
    const ClassColumn of{kind};  // Air, agile, sea, ground, road, drone and people.
    const SensorModel usual = SensorModel::Of(kind);
    double weight = of({0, -3, 0, -1, 0, -1, 0}) + ReachLogLikelihood(*this, usual.reach_m);
    if (period_s > 0) weight += Untypical(period_s / usual.period_s, usual.period_spread);
    if (sigma_range_m) {
      // Smoothed plots seem to have next to no noise.
      const double noises = std::max(0.1, *sigma_range_m / usual.sigma_range_m);
      weight += (noises > 1 ? 1 : 0.4) * Untypical(noises, 0.9);
    }
    weight += std::min(1.0, 3 * aloft_share) * of({0, 0, -5, -5, -5, 0, -5}) +
              std::min(1.0, 3 * aircraft_share) * of({0, 0, -8, 0, -8, -5, -8}) +
              std::min(1.0, 3 * ship_share) * (kind == Motion::kSea ? 0 : -15);
    if (!TargetClass::Of(kind).shape.extended)
      weight -= std::clamp(10 * clustered_share - 4, 0.0, 3.0);
    weights[kind] = weight;
  }
  return weights;
}

}  // namespace radartrack
