#pragma once

#include "radartrack/core/tracking/internal/sensors/density_map.h"
#include "radartrack/core/tracking/internal/sensors/fixed_echoes.h"
#include "radartrack/core/tracking/internal/sensors/measurement.h"
#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// Where a sensor's unassociated plots fall, and where they turn out to be new targets.
class ClutterMap {
 public:
  // Plots that no known target explains, in a square metre and a scan.
  double ClutterDensity(const Measurement& plot) const;
  // New targets, in a square metre and a scan.
  double BirthDensity(const Measurement& plot) const;

  // Whether most of that clutter comes from an echo that flickers on the plot's own spot.
  bool OnAFixedEcho(const Measurement& plot) const;

  double scans() const { return scans_; }

  void AddClutter(const Measurement& plot, double probability);
  void AddBirth(const Measurement& plot);
  // Counts time for which the sensor was watching, and forgets the distant past.
  void AddScans(double scans);

 private:
  friend struct Schema<ClutterMap>;

  double scans_ = 0;
  DensityMap clutter_;
  DensityMap births_;
  FixedEchoes fixed_echoes_;
  // The clutter of the last few scans, which shows a shower that drifts over the map.
  double recent_scans_ = 0;
  DensityMap recent_;
};

}  // namespace radartrack
