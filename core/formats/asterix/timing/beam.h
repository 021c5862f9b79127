#pragma once

#include <optional>

namespace radartrack::asterix {

// Follows an antenna by its markers, to time the plots of a radar that does not.
class Beam {
 public:
  void Mark(double time_s, double azimuth_deg);
  // The radar's own figure, which wins over the one measured between markers.
  void SetPeriod(double period_s) { stated_period_s_ = period_s; }

  // When the beam crossed `azimuth_deg`, in the turn around `time_s`. Nothing if the markers are
  // too few or too old.
  std::optional<double> Crossing(double azimuth_deg, double time_s) const;

 private:
  std::optional<double> marked_s_;
  double marked_deg_ = 0;
  double turn_start_s_ = 0;
  double turned_deg_ = 0;  // Since `turn_start_s_`.
  bool turned_once_ = false;
  std::optional<double> measured_period_s_;
  std::optional<double> stated_period_s_;
};

}  // namespace radartrack::asterix
