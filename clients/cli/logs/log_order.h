#pragma once

#include <limits>
#include <map>
#include <string>
#include <vector>

#include "radartrack/core/tracking/plot.h"
#include "radartrack/core/tracking/scene_status.h"

namespace radartrack::cli {

// How far a log is from the order of time. It tells a sensor whose own plots are out of order,
// which sorting mends, from one that trails the others, which is how its link delivered it.
class LogOrder {
 public:
  void Add(const Plot& plot);

  // The furthest that a plot has come behind an earlier one of its own sensor.
  double longest_step_back_s() const;

  // A sentence or two for each remedy for the late plots and clock jumps that `status` counts.
  std::vector<std::string> Advice(const SceneStatus& status) const;
  // The same, when all that is known is that a plot was late.
  std::vector<std::string> AdviceOnFirstLatePlot() const;

 private:
  static constexpr double kNone = -std::numeric_limits<double>::infinity();

  // The newest time so far, but for lone wild ones.
  struct Newest {
    void Add(double next_s);

    double time_s = kNone;
    double last_s = kNone;
  };

  struct SensorOrder {
    Newest newest;
    double step_back_s = 0;
    double trail_s = 0;  // The furthest that it has been behind the whole log's newest.
    double last_trail_s = 0;
    double fall_s = 0;           // The most that it has fallen behind from one plot to the next.
    double joined_at_s = kNone;  // The log's newest at its first plot.
    bool interleaved = false;    // Whether another sensor has moved that on since.
  };

  const SensorOrder* Find(const std::string& sensor) const;

  std::map<std::string, SensorOrder> sensors_;
  double newest_s_ = kNone;
};

}  // namespace radartrack::cli
