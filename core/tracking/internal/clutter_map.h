#pragma once

#include "radartrack/core/tracking/internal/density_map.h"
#include "radartrack/core/tracking/internal/measurement.h"

namespace radartrack {

// What a sensor has shown of where its stray plots fall, and of where they turn out to be targets.
class ClutterMap {
 public:
  // Plots that no known target explains, in a square metre and a scan.
  double StrayDensity(const Measurement& plot) const;
  // New targets, in a square metre and a scan.
  double BirthDensity(const Measurement& plot) const;

  void AddStray(const Measurement& plot, double probability);
  void AddBirth(const Measurement& plot);
  // Counts time for which the sensor was watching, and forgets the distant past.
  void AddScans(double scans);

  void serialize(auto& archive) { archive(scans_, strays_, births_); }

 private:
  double scans_ = 0;
  DensityMap strays_;
  DensityMap births_;
};

}  // namespace radartrack
