#pragma once

namespace radartrack {

// For a residual r after an interval T: x += alpha r, v += beta r / T, a += gamma r / (2 T^2).
struct Gains {
  double alpha = 0;
  double beta = 0;
  double gamma = 0;

  bool operator==(const Gains&) const = default;
};

// Kalata's tracking index: how far a target strays in one interval, in units of the sensor's noise.
inline double TrackingIndex(double manoeuvre_noise_mps2, double measurement_noise_m,
                            double interval_s) {
  return manoeuvre_noise_mps2 * interval_s * interval_s / measurement_noise_m;
}

// The steady-state Kalman gains for a tracking index (Kalata, 1984). They are finite for every
// index from 0, where they are all zero, to infinity.
Gains AlphaGains(double tracking_index);
Gains AlphaBetaGains(double tracking_index);
Gains AlphaBetaGammaGains(double tracking_index);

}  // namespace radartrack
