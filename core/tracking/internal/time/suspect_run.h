#pragma once

#include <vector>

namespace radartrack {

// A sensor's plots that are all ahead of where they should be, or all behind. They are held until
// it is clear whether they were wild, the sensor's clock is off, or everyone's time has jumped.
struct SuspectRun {
  bool empty() const { return plots.empty(); }
  double latest_s() const { return plots.back().time_s(); }
  double span_s() const { return latest_s() - plots.front().time_s(); }
  double mean_lead_s() const { return lead_sum_s / leads; }

  // Compares the run with the other sensors afresh, from a plot at `own_s`.
  void StartComparing(double own_s, double others_s) {
    own_from_s = own_s;
    others_from_s = others_s;
    lead_sum_s = leads = 0;
  }

  std::vector<KeptMeasurement> plots;
  bool behind = false;

  double own_from_s = 0;
  double others_from_s = -kNever;
  double lead_sum_s = 0;
  double leads = 0;
};

}  // namespace radartrack
