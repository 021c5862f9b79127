#include "radartrack/core/tracking/internal/sensors/clutter_map.h"

#include <algorithm>

namespace radartrack {
namespace {

// All are tuned.
constexpr double kMemoryScans = 400;
constexpr double kRecentScans = 12;
constexpr double kBunching = 4;
// Events assumed in each octave of range: a few, and a share of those seen elsewhere.
constexpr double kPriorClutter = 1;
constexpr double kPriorShare = 0.0035;
constexpr double kPriorBirths = 0.5;

DensityMap::Place PlaceOf(const Measurement& plot) {
  return {plot.ground_range_m, plot.azimuth_deg};
}

}  // namespace

double ClutterMap::ClutterDensity(const Measurement& plot) const {
  const DensityMap::Place place = PlaceOf(plot);
  const double scans = std::max(scans_, 1.0);
  const double lasting =
      clutter_.Density(place, kPriorClutter + kPriorShare * clutter_.total(), scans);
  // Such clutter is denser where its plots are than over a whole cell.
  const double recent =
      lasting +
      kBunching * (recent_.DensityOver(place, lasting, std::max(recent_scans_, 1.0)) - lasting);
  // The map ends at a metre. Within that, its cells go on shrinking towards the antenna.
  return recent / Square(std::clamp(plot.ground_range_m, 0.2F, 1.0F)) +
         fixed_echoes_.Density(plot, scans_);
}

bool ClutterMap::OnAFixedEcho(const Measurement& plot) const {
  return fixed_echoes_.Density(plot, scans_) > ClutterDensity(plot) / 2;
}

double ClutterMap::BirthDensity(const Measurement& plot) const {
  return births_.Density(PlaceOf(plot), kPriorBirths + kPriorShare * births_.total(),
                         std::max(scans_, 1.0));
}

void ClutterMap::AddClutter(const Measurement& plot, double probability) {
  clutter_.Add(PlaceOf(plot), probability);
  recent_.Add(PlaceOf(plot), probability);
  fixed_echoes_.Add(plot, probability);
}

void ClutterMap::AddBirth(const Measurement& plot) { births_.Add(PlaceOf(plot), 1); }

void ClutterMap::AddScans(double scans) {
  recent_scans_ += scans;
  if (recent_scans_ >= kRecentScans) {
    recent_scans_ /= 2;
    recent_.Scale(0.5);
  }
  scans_ += scans;
  if (scans_ < kMemoryScans) return;
  scans_ /= 2;
  clutter_.Scale(0.5);
  births_.Scale(0.5);
  fixed_echoes_.Scale(0.5);
}

}  // namespace radartrack
