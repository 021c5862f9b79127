#include "radartrack/core/tracking/internal/grouping/own_velocity.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "radartrack/core/tracking/internal/grouping/stillness.h"
#include "radartrack/core/tracking/internal/support/quantile.h"

namespace radartrack {
namespace {

using Plots = std::vector<const Measurement*>;

constexpr std::size_t kMostProbed = 256;
constexpr std::size_t kPairsTried = 16;

// The rest are chosen by judgement, and checked in simulation.
//
// These four are in an object's links: the side of a cell, which holds about one target, the widths
// of a carriageway and of a barrier that bends a little, and the gap that moving vehicles keep.
constexpr double kCellLinks = 2;
constexpr double kCarriagewayLinks = 8;
constexpr double kLineLinks = 3;
constexpr double kGapLinks = 1.5;
// Traffic at one velocity has fewer cells off one carriageway than this, and no unbroken line that
// is so many times as long as a vehicle.
constexpr std::ptrdiff_t kCellsOffRoad = 5;
constexpr double kLongestLine = 2.5;
// So many cells are enough to follow a sensor that has proved to move.
constexpr std::size_t kLeastCells = 8;
// Besides its noise, the range rate of scenery is off by this share of the sensor's speed, and by
// this share of the speed across the line of sight, which errors in angle let in.
constexpr double kSpeedError = 0.004;
constexpr double kSteadyAngleError = 0.01;
// Plots that are off by this many times as much have speeds of their own.
constexpr double kMostMisfit = 1.7;
// Each frame brings log odds of one, for or against, and their sum is held within this.
constexpr double kMostLogOdds = 10;
// The velocity is taken to have been found no longer ago than this.
constexpr double kLongestGapS = 0.5;

Plots Probed(const SensorPlots& plots) {
  Plots probed;
  for (std::uint32_t i = 0; i < plots.size(); i += 1 + plots.size() / kMostProbed) {
    if (plots[i].has_range_rate()) probed.push_back(&plots[i]);
  }
  return probed;
}

auto CellOf(double cell_m) {
  return [cell_m](const Measurement* plot) {
    return std::pair(std::floor(plot->position_m.x / cell_m),
                     std::floor(plot->position_m.y / cell_m));
  };
}

// One plot of each cell stands for it, so that a near object of many plots outvotes nothing.
Plots OneToACell(Plots plots, double cell_m) {
  std::ranges::stable_sort(plots, {}, CellOf(cell_m));
  plots.erase(std::ranges::unique(plots, {}, CellOf(cell_m)).begin(), plots.end());
  return plots;
}

Plots Fitting(Plots plots, const Sensor& sensor, Vector2 own_mps) {
  std::erase_if(plots, [&](const Measurement* plot) { return !IsStill(*plot, sensor, own_mps); });
  return plots;
}

// The velocity by least squares. What the plots' directions leave open is taken to be zero.
Vector2 Solve(std::span<const Measurement* const> plots) {
  Covariance2 normal = Widened(Covariance2{}, 1e-4);
  Vector2 sum_mps;
  for (const Measurement* plot : plots) {
    const Vector2 row = Closing(*plot);
    normal = normal + Covariance2{row.x * row.x, row.x * row.y, row.y * row.y};
    sum_mps = sum_mps - plot->range_rate_mps * row;
  }
  return normal.Inverse() * sum_mps;
}

// Random sample consensus, with evenly spread pairs in the place of random ones.
Vector2 BestFit(const Plots& cells, const Sensor& sensor) {
  Plots most = Fitting(cells, sensor, sensor.own_velocity_mps);
  const std::size_t pairs = std::min(kPairsTried, cells.size() / 2);
  for (std::size_t i = 0; i < pairs; ++i) {
    const std::size_t first = i * cells.size() / pairs;
    const std::array pair{cells[first], cells[(first + cells.size() / 3 + 1) % cells.size()]};
    const Vector2 own_mps = Solve(pair);
    if (Length(own_mps) > TargetClass::Of(sensor.kind()).max_speed_mps) continue;
    if (Plots fitting = Fitting(cells, sensor, own_mps); fitting.size() > most.size())
      most = std::move(fitting);
  }
  return Solve(Fitting(cells, sensor, Solve(most)));
}

std::vector<double> SortedAlong(const Plots& plots, Vector2 direction) {
  std::vector<double> places_m;
  for (const Measurement* plot : plots) places_m.push_back(Dot(plot->position_m, direction));
  std::ranges::sort(places_m);
  return places_m;
}

// Whether the plots have one velocity, as scenery does. Each vehicle has a speed of its own, so the
// plots of traffic agree with their neighbours far better than with any one velocity.
bool HaveOneVelocity(Plots plots, const Plots& cells, double cell_m, Vector2 own_mps) {
  const auto miss_mps = [&](const Measurement* plot) {
    return plot->range_rate_mps + Dot(own_mps, Closing(*plot));
  };
  const auto cell = CellOf(cell_m);
  std::ranges::stable_sort(plots, {}, cell);
  std::vector<double> gaps_mps;
  for (std::size_t i = 1; i < plots.size(); ++i) {
    if (cell(plots[i]) == cell(plots[i - 1]))
      gaps_mps.push_back(std::abs(miss_mps(plots[i]) - miss_mps(plots[i - 1])));
  }
  const double noise = gaps_mps.size() < kLeastCells
                           ? plots[0]->range_rate_variance
                           : Square(Quantile(gaps_mps, 0.5) / kMedianSigmas) / 2;
  std::vector<double> misfits;
  for (const Measurement* plot : cells) {
    const double variance =
        std::max(noise, Square(kStepMps)) + Square(kSpeedError * Length(own_mps)) +
        Square(kSteadyAngleError * Dot(own_mps, Clockwise(plot->line_of_sight)));
    misfits.push_back(std::abs(miss_mps(plot)) / std::sqrt(variance));
  }
  return Quantile(misfits, 0.5) <= kMostMisfit * kMedianSigmas;
}

// Whether an unbroken line runs along the road that is longer than any few vehicles. It must be
// narrow, since the vehicles of several lanes fill each other's gaps.
bool HoldALongLine(const Plots& plots, Vector2 road, const ObjectShape& shape) {
  const std::vector<double> aside_m = SortedAlong(plots, Clockwise(road));
  for (auto edge = aside_m.begin(); edge != aside_m.end();
       edge = std::upper_bound(edge, aside_m.end(), *edge + shape.link_m / 2)) {
    Plots strip = plots;
    std::erase_if(strip, [&](const Measurement* plot) {
      const double within_m = Dot(plot->position_m, Clockwise(road)) - *edge;
      return within_m < 0 || within_m > kLineLinks * shape.link_m;
    });
    const std::vector<double> along_m = SortedAlong(strip, road);
    for (std::size_t first = 0, i = 1; i < along_m.size(); ++i) {
      if (along_m[i] - along_m[i - 1] > kGapLinks * shape.link_m) first = i;
      if (along_m[i] - along_m[first] > kLongestLine * shape.length_m) return true;
    }
  }
  return false;
}

// Whether plots that fit a velocity are as no traffic would be: at one speed over more than a
// carriageway, or in a long line.
bool BeyondTraffic(const Plots& plots, const ObjectShape& shape, Vector2 own_mps) {
  const Plots cells = OneToACell(plots, kCellLinks * shape.link_m);
  // The road runs where a carriageway holds the most cells, and of such ways, the narrowest.
  Vector2 road;
  std::ptrdiff_t on_road = 0;
  double narrowest_m = kNever;
  for (int course_deg = 0; course_deg < 180; course_deg += 5) {
    const std::vector<double> aside_m = SortedAlong(cells, Clockwise(Direction(course_deg)));
    for (auto first = aside_m.begin(); first != aside_m.end(); ++first) {
      const std::ptrdiff_t held =
          std::ranges::upper_bound(aside_m, *first + kCarriagewayLinks * shape.link_m) - first;
      const double width_m = first[held - 1] - *first;
      if (held < on_road || (held == on_road && width_m >= narrowest_m)) continue;
      on_road = held;
      narrowest_m = width_m;
      road = Direction(course_deg);
    }
  }
  return (std::ssize(cells) - on_road >= kCellsOffRoad &&
          HaveOneVelocity(plots, cells, kCellLinks * shape.link_m, own_mps)) ||
         HoldALongLine(plots, road, shape);
}

}  // namespace

void OwnVelocity::Observe(const SensorPlots& plots, Sensor& sensor, const SceneContext& scene) {
  const Plots probed = Probed(plots);
  const Plots cells = OneToACell(probed, kCellLinks * sensor.shape().link_m);
  const std::size_t still = Fitting(cells, sensor, {}).size();
  const Vector2 own_mps = 2 * still > cells.size() ? Vector2{} : BestFit(cells, sensor);
  const Plots fitting = Fitting(cells, sensor, own_mps);
  // A fast sensor's scenery is allowed a wide spread of range rates, which also takes in traffic
  // that crosses the line of sight. Such plots would fit a sensor at rest with the same spread.
  const std::size_t fitting_rest = std::ranges::count_if(fitting, [&](const Measurement* plot) {
    return Square(plot->range_rate_mps / kStillSigmas) <= SceneryVariance(*plot, sensor, own_mps);
  });
  // Scenery is most of what a radar sees.
  const bool stands_out = 2 * fitting.size() > cells.size() && fitting.size() > 2 * fitting_rest;
  // A vehicle's velocity does not jump, so a fit near the last one needs no long record.
  const bool follows = Length(own_mps - sensor.own_velocity_mps) <
                       TargetClass::Of(sensor.kind()).sudden_mps2 * kLongestGapS;
  const bool fits = stands_out && fitting.size() >= kLeastCells &&
                    ((follows && announced) ||
                     BeyondTraffic(Fitting(probed, sensor, own_mps), sensor.shape(), own_mps));
  if (fits && (follows || log_odds <= 0)) {
    log_odds = std::min((follows ? std::max(log_odds, 0.0) : log_odds) + 1, kMostLogOdds);
    sensor.own_velocity_mps = own_mps;
  } else {
    log_odds = std::max((2 * still > cells.size() ? std::min(log_odds, 0.0) : log_odds) - 1,
                        -kMostLogOdds);
  }
  if (log_odds <= 0) sensor.own_velocity_mps = {};

  if (log_odds < kMostLogOdds || std::exchange(announced, true)) return;
  scene.Notify(Notice::Kind::kLearned,
               fmt::format("{} moves at {:.1f} m/s, by the range rates of the scenery. Its tracks "
                           "are relative to it unless it gives poses; if it is fixed, "
                           "suppress_scenery = false shows what was taken for scenery",
                           sensor.name(), Length(sensor.own_velocity_mps)));
}

}  // namespace radartrack
