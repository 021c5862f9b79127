#include "radartrack/core/tracking/internal/sensors/clutter_map.h"

#include <algorithm>

namespace radartrack {
namespace {

// All are tuned.
constexpr double kMemoryScans = 400;
// Events assumed in each octave of range: a few, and a share of those seen elsewhere.
constexpr double kPriorClutter = 1;
constexpr double kPriorClutterShare = 0.003;
constexpr double kPriorBirths = 0.5;
constexpr double kPriorBirthShare = 0.004;

DensityMap::Place PlaceOf(const Measurement& plot) {
  return {plot.ground_range_m, plot.azimuth_deg};
}

}  // namespace

double ClutterMap::ClutterDensity(const Measurement& plot) const {
  return clutter_.Density(PlaceOf(plot), kPriorClutter + kPriorClutterShare * clutter_.total(),
                          std::max(scans_, 1.0));
}

double ClutterMap::BirthDensity(const Measurement& plot) const {
  return births_.Density(PlaceOf(plot), kPriorBirths + kPriorBirthShare * births_.total(),
                         std::max(scans_, 1.0));
}

void ClutterMap::AddClutter(const Measurement& plot, double probability) {
  clutter_.Add(PlaceOf(plot), probability);
}

void ClutterMap::AddBirth(const Measurement& plot) { births_.Add(PlaceOf(plot), 1); }

void ClutterMap::AddScans(double scans) {
  scans_ += scans;
  if (scans_ < kMemoryScans) return;
  scans_ /= 2;
  clutter_.Scale(0.5);
  births_.Scale(0.5);
}

}  // namespace radartrack
