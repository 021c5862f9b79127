#pragma once

#include <array>
#include <vector>
#include "radartrack/core/tracking/internal/learning/log_histogram.h"
#include "radartrack/core/tracking/internal/settings/scene_context.h"
#include "radartrack/core/tracking/internal/tracks/network.h"
#include "radartrack/core/tracking/internal/tracks/track_sample.h"

namespace radartrack {

// Learns each sensor's noise and detection probability where its configuration leaves them open,
// and says so where it states them wrongly.
//
// The noise comes from third differences of one sensor's plots of one track. They leave nothing of
// a steady acceleration, and do not depend on the filter or on other sensors' biases.
class NoiseLearner {
 public:
  struct RecentPlots {
    std::uint32_t sensor = 0;
    std::uint32_t count = 0;
    std::array<double, 7> times_s{};  // The newest last.
    std::array<Vector2, 7> positions_m;
  };
  struct SensorRecord {
    std::array<LogHistogram, 3> noises;       // Range, azimuth and position.
    std::array<LogHistogram, 3> slow_noises;  // The same, from every other plot.
    std::array<bool, 4>
        doubted{};        // Those three, and the detection probability, have had a notice.
    double surprise = 0;  // Rises with each sample that the learned noise does not allow for.
    double hits = 0;
    double looks = 0;
    std::uint32_t fresh = 0;  // Samples since the last review.
    std::uint32_t reviews = 0;
  };

  void Add(const Measurement& plot, Slot slot, Network& network, const SceneContext& scene);

 private:
  friend struct Schema<NoiseLearner>;

  static void Review(SensorRecord& record, Sensor& sensor, const SceneContext& scene);

  TrackSample<RecentPlots> sample_;
  std::vector<SensorRecord> records_;
};

}  // namespace radartrack
