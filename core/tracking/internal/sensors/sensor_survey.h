#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "radartrack/core/geometry/local_frame.h"
#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/internal/sensors/impression.h"
#include "radartrack/core/tracking/internal/sensors/scan_survey.h"
#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/support/schema.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

inline constexpr std::size_t kMostSurveyedInputs = 200'000;

// Learns from a few scans of a sensor's inputs what its configuration leaves open. It looks again
// now and then, and at once when the rate of plots changes.
class SensorSurvey {
 public:
  SensorSurvey() = default;
  explicit SensorSurvey(SensorConfig given) { Reconfigure(std::move(given)); }

  void Observe(const Plot& plot);
  void Observe(const SensorPose& pose);
  void Observe(const SensorReport& report);
  void Observe(const ClockTick& /*tick*/) {}
  void Observe(const EndOfLog& /*end*/) { Conclude(); }
  // Takes a new configuration, and keeps the scan and the place that it leaves open.
  void Reconfigure(SensorConfig given);
  // Decides how the sensor scans, on what there is.
  void Conclude();

  bool has_plots() const { return plots_ > 0; }
  // Whether `config` is enough to track by.
  bool concluded() const { return config_.rotating && config_.scan_period_s; }
  const SensorConfig& config() const { return config_; }
  ScanDetails details() const;
  // Counts the impressions that it has taken, each of which may have changed those two.
  std::uint32_t impressions() const { return impressions_; }
  // Whether its input gives places in the scene's frame.
  bool self_placed() const { return self_placed_; }
  // A place on the Earth that its input named, and that most of its plots are near.
  const std::optional<GeodeticPoint>& landmark() const { return landmark_; }
  // Counts a plot, and says whether it is to be observed.
  bool Wants(double time_s) {
    if (std::abs(time_s - count_.from_s) >= count_.span_s || count_.plots > count_.most)
      CompareRate(time_s);
    ++count_.plots;
    return !concluded() || time_s >= check_s_;
  }
  void LookAgain() { check_s_ = -kNever; }
  // Whether there has been enough to tell what the sensor watches.
  bool Impressed() const { return impression_.has_value(); }

  // The plots of the latest few scans.
  struct PlotCount {
    double from_s = 0;
    double span_s = kNever;
    double plots = 0;
    double most = kNever;    // More than this are a change before the span is over.
    double usual_per_s = 0;  // Just after the latest look. Zero until that has been counted.
  };

 private:
  friend struct Schema<SensorSurvey>;

  void Sample(const ScanSample& sample);
  std::optional<ScanEstimate> Estimate(bool must_decide) const;
  void Adopt(const ScanEstimate& estimate);
  void TakeImpression();
  void EndLook();
  [[gnu::noinline]] void CompareRate(double time_s);
  const LocalFrame& MapAt(const GeodeticPoint& origin);
  void VoteForLandmark(const GeodeticPoint& point);
  bool scans() const;

  SensorConfig config_;
  bool rotating_is_open_ = false;  // The configuration does not state it.
  bool period_is_open_ = false;
  std::vector<ScanSample> samples_;
  std::uint64_t plots_ = 0;
  bool self_placed_ = false;
  bool from_sensor_ = false;  // The samples' ranges are from the sensor.
  std::optional<GeodeticPoint> landmark_;
  std::int64_t landmark_votes_ = 0;
  std::optional<double> stated_period_s_;
  std::uint64_t tried_samples_ = 0;
  double tried_span_s_ = 0;
  std::uint64_t scanless_plots_ = 0;
  std::uint64_t named_points_ = 0;  // Plots in x and y with an address, and no stated source.
  bool broadcast_ = false;
  std::optional<Impression> impression_;
  double frame_gap_s_ = 0;
  double check_s_ = -kNever;  // When the next look begins.
  std::uint32_t checks_ = 0;  // Since the rate last changed.
  std::uint32_t looks_ = 0;
  std::uint32_t impressions_ = 0;
  bool changed_ = false;  // Far more plots have begun to come, so the impression is out of date.
  PlotCount count_;
  std::optional<double> dissent_s_;  // The period that the latest look found, if it was another.
  std::optional<LocalFrame> map_;    // The one that MapAt gave last.
};

}  // namespace radartrack
