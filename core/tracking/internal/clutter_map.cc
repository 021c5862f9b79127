#include "radartrack/core/tracking/internal/clutter_map.h"

#include <algorithm>

namespace radartrack {
namespace {

constexpr double kMemoryScans = 400;
// Events assumed in each octave of range: a few, and a share of those seen elsewhere.
constexpr double kPriorStrays = 1;
constexpr double kPriorStrayShare = 0.003;
constexpr double kPriorBirths = 0.5;
constexpr double kPriorBirthShare = 0.004;

DensityMap::Place PlaceOf(const Measurement& plot) {
  return {plot.ground_range_m, plot.azimuth_deg};
}

}  // namespace

double ClutterMap::StrayDensity(const Measurement& plot) const {
  return strays_.Density(PlaceOf(plot), kPriorStrays + kPriorStrayShare * strays_.total()) /
         std::max(scans_, 1.0);
}

double ClutterMap::BirthDensity(const Measurement& plot) const {
  return births_.Density(PlaceOf(plot), kPriorBirths + kPriorBirthShare * births_.total()) /
         std::max(scans_, 1.0);
}

void ClutterMap::AddStray(const Measurement& plot, double probability) {
  strays_.Add(PlaceOf(plot), probability);
}

void ClutterMap::AddBirth(const Measurement& plot) { births_.Add(PlaceOf(plot), 1); }

void ClutterMap::AddScans(double scans) {
  scans_ += scans;
  if (scans_ < kMemoryScans) return;
  scans_ /= 2;
  strays_.Scale(0.5);
  births_.Scale(0.5);
}

}  // namespace radartrack
