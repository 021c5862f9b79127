#include "radartrack/core/tracking/internal/grouping/scenery_map.h"

#include <cmath>

#include "radartrack/core/tracking/internal/sensors/fixed_echoes.h"

namespace radartrack {
namespace {

// These four are chosen by judgement, and checked in simulation.
//
// A spot is scenery if it has given a plot on this share of the looks, over about so many seconds.
constexpr double kShareOfScenery = 0.15;
constexpr double kMemoryS = 10;
// The shares of nine spots add up to this before they count as thin scenery.
constexpr double kShareOfThinScenery = 0.4;
// A few slow vehicles that cross the line of sight cover fewer spots than this.
constexpr std::size_t kSpotsOfTraffic = 60;

constexpr std::size_t kMostSpots = 200'000;
constexpr std::uint32_t kLooksBetweenSweeps = 64;

}  // namespace

double SceneryMap::ShareNow(const Spot& spot) const {
  return spot.look == looks_ ? spot.share : spot.share * std::pow(fading_, looks_ - spot.look);
}

double SceneryMap::ShareAt(Vector2 position_m, double spot_m) const {
  const auto entry = spots_.find(SpotKey(position_m, spot_m));
  if (entry == spots_.end()) return 0;
  // A young map is believed at once, unless all that is on it may be slow traffic.
  return ShareNow(entry->second) / (indoors_ || spots_.size() > kSpotsOfTraffic ? maturity_ : 1);
}

void SceneryMap::Look(const Sensor& sensor) {
  fading_ = kMemoryS / (kMemoryS + sensor.period_s());
  maturity_ = 1 - std::pow(fading_, ++looks_);
  indoors_ = sensor.surroundings().indoors;
  if (looks_ % kLooksBetweenSweeps != 0) return;
  std::erase_if(spots_,
                [&](const auto& entry) { return ShareNow(entry.second) < (1 - fading_) / 2; });
}

void SceneryMap::Add(const Measurement& plot) {
  const std::uint32_t key = SpotKey(plot.position_m, SpotM(plot.along_variance_m2));
  if (spots_.size() >= kMostSpots && !spots_.contains(key)) return;
  Spot& spot = spots_[key];
  if (spot.look != looks_) spot = {static_cast<float>(ShareNow(spot) + 1 - fading_), looks_};
}

bool SceneryMap::Holds(const Measurement& plot) const {
  return ShareAt(plot.position_m, SpotM(plot.along_variance_m2)) > kShareOfScenery;
}

double SceneryMap::DensityAround(const Measurement& plot) const {
  const double spot_m = SpotM(plot.along_variance_m2);
  double plots = 0;
  for (const double east : {-1, 0, 1}) {
    for (const double north : {-1, 0, 1})
      plots += ShareAt(plot.position_m + spot_m * Vector2{east, north}, spot_m);
  }
  return plots > kShareOfThinScenery ? plots / Square(3 * spot_m) : 0;
}

}  // namespace radartrack
