#pragma once

#include <optional>
#include <span>

#include "radartrack/core/tracking/internal/models/class_weights.h"
#include "radartrack/core/tracking/internal/sensors/scan_survey.h"

namespace radartrack {

// What a few scans of a sensor's plots show before any is tracked. It rests on quantiles, so that
// no single plot decides anything.
struct Impression {
  // `from_sensor` says whether the samples' ranges are from the sensor, or from any origin.
  // Without a period, only their places are looked at.
  static Impression Of(std::span<const ScanSample> samples, double period_s, bool from_sensor);

  // How well it fits a sensor that watches each class.
  ClassWeights Fit() const;
  bool FillsAnArea() const { return plots_a_scan >= 4 && clustered_share < 0.5; }

  double period_s = 0;  // Zero for a sensor with no scan.
  bool from_sensor = false;
  // Nine tenths of the plots are within the reach of the sensor, or else of their own middle.
  Vector2 middle_m;
  double reach_m = 0;
  // The shares of plots that are high above the sensor, and that name an aircraft or a ship.
  double aloft_share = 0;
  double aircraft_share = 0;
  double ship_share = 0;
  double plots_a_scan = 0;
  double clustered_share = 0;       // Of plots that seem to be among several of one object.
  std::optional<double> speed_mps;  // Of the usual target.
  // The noise that runs of three plots show, if most plots are in such runs.
  std::optional<double> sigma_range_m;
  std::optional<double> sigma_azimuth_deg;
};

}  // namespace radartrack
