#include "radartrack/core/tracking/internal/sensors/sensor_survey.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/tracking/internal/sensors/identity.h"
#include "radartrack/core/tracking/internal/sensors/mounting.h"

namespace radartrack {
namespace {

constexpr double kLongestSurveyS = 60;
constexpr double kRetryGrowth = 1.25;
// ADS-B reports bear the time of their fix, and came up to 1.8 s out of order in recordings.
constexpr double kBroadcastDelayS = 2;
// Tracking starts after the first of these many scans, and a look lasts for the second.
constexpr double kScansToStart = 2.2;
constexpr double kScansOfALook = 4;
// A sensor with no beam may take this long to come back twice to some of its targets.
constexpr double kLongestRevisitS = 25;
// A period or a rate of plots is another one beyond this factor.
constexpr double kOtherFactor = 1.4;

bool Differ(double a, double b, double factor) { return std::max(a / b, b / a) > factor; }

// Whether some frames still follow each other at that interval.
bool KeepsPace(std::span<const ScanSample> samples, double period_s) {
  return std::ranges::adjacent_find(samples, [&](const ScanSample& one, const ScanSample& next) {
           return std::abs(next.time_s - one.time_s - period_s) < period_s / 10;
         }) != samples.end();
}

double RoundedPeriod(double period_s) {
  return std::clamp(std::round(period_s * 1000) / 1000, 0.001, 3600.0);
}

}  // namespace

void SensorSurvey::Observe(const Plot& plot) {
  const Vector3 sensor_m = config_.position_m.value_or(Vector3{});
  Vector2 offset_m;
  double rise_m = 0;
  from_sensor_ = true;
  if (const auto* polar = std::get_if<PolarPosition>(&plot.position)) {
    offset_m = polar->range_m * Direction(polar->azimuth_deg);
    // An elevation of under a degree may be noise.
    rise_m = polar->range_m * Direction(polar->elevation_deg.value_or(0) - 1).x;
  } else if (const auto* given = std::get_if<CartesianPosition>(&plot.position)) {
    const CartesianPosition point =
        HasOwnAxes(config_) ? Levelled(*given, config_, config_.heading_deg) : *given;
    offset_m =
        Vector2{point.x_m, point.y_m} - (point.from_sensor ? Vector2{} : Horizontal(sensor_m));
    self_placed_ |= !point.from_sensor;
    from_sensor_ = point.from_sensor || config_.position_m;
  } else {
    const auto& place = std::get<GeodeticPosition>(plot.position);
    const GeodeticPoint point_on_earth{place.latitude_deg, place.longitude_deg};
    self_placed_ = true;
    from_sensor_ = config_.site.has_value();
    VoteForLandmark(point_on_earth);
    offset_m = Horizontal(MapAt(config_.site.value_or(*landmark_)).ToMap(point_on_earth));
  }
  // An airfield itself may lie a kilometre above the sea.
  if (plot.altitude_m) rise_m = *plot.altitude_m - 1000;
  ++plots_;
  broadcast_ |= plot.source == PlotSource::kAdsB;
  const Codes codes = Codes::Of(plot);
  const bool named_point = codes.address != Codes::kNone && plot.source == PlotSource::kUnknown &&
                           !std::holds_alternative<PolarPosition>(plot.position);
  // A ship names itself by AIS, and an aircraft gives its latitude and longitude by ADS-B.
  const bool said_to_turn = !rotating_is_open_ && config_.rotating == true;
  const bool on_earth = std::holds_alternative<GeodeticPosition>(plot.position);
  if (plot.source >= PlotSource::kAdsB ||
      (named_point && (plot.mmsi || (on_earth && !said_to_turn)))) {
    ++scanless_plots_;
  } else if (named_point) {
    ++named_points_;
  }
  Sample({plot.time_s, AzimuthDeg(offset_m), Length(offset_m), false, plot.range_rate_mps,
          codes.address != Codes::kNone ? codes.address : plot.mode_a.value_or(0),
          plot.mmsi.has_value(), static_cast<float>(rise_m)});
}

const LocalFrame& SensorSurvey::MapAt(const GeodeticPoint& origin) {
  if (!map_ || map_->origin() != origin) map_.emplace(origin);
  return *map_;
}

// Boyer and Moore's majority vote, so that one report from nowhere does not place the scene.
void SensorSurvey::VoteForLandmark(const GeodeticPoint& point) {
  constexpr double kNearFacing = 0.95;  // Within about 2,000 km.
  landmark_votes_ += landmark_ && MapAt(*landmark_).Facing(point) > kNearFacing ? 1 : -1;
  if (landmark_votes_ >= 0) return;
  landmark_ = point;
  landmark_votes_ = 1;
}

bool SensorSurvey::scans() const {
  return 2 * (scanless_plots_ + (config_.rotating == false ? named_points_ : 0)) <= plots_;
}

void SensorSurvey::Observe(const SensorPose& pose) {
  self_placed_ = true;
  const auto* site = std::get_if<GeodeticPoint>(&pose.position);
  if (site != nullptr && !landmark_) landmark_ = *site;
}

void SensorSurvey::Observe(const SensorReport& report) {
  if (report.site && !config_.position_m && !config_.site) config_.site = report.site;
  if (report.scan_period_s) stated_period_s_ = report.scan_period_s;
  if (report.antenna_azimuth_deg) {
    Sample({report.time_s, WrapDeg(*report.antenna_azimuth_deg), 0, true});
  }
}

void SensorSurvey::Reconfigure(SensorConfig given) {
  rotating_is_open_ = !given.rotating;
  period_is_open_ = !given.scan_period_s;
  if (!given.rotating) given.rotating = config_.rotating;
  if (!given.scan_period_s) given.scan_period_s = config_.scan_period_s;
  if (!given.position_m && !given.site) {
    given.position_m = config_.position_m;
    given.site = config_.site;
  }
  config_ = std::move(given);
}

void SensorSurvey::Conclude() {
  if (!concluded()) {
    const ScanEstimate estimate = Estimate(true).value_or(ScanEstimate{});
    // Less than a turn of a long-range radar looks like a quick succession of frames.
    const bool far = from_sensor_ && !samples_.empty() && samples_.back().range_m > 20e3;
    Adopt(far && scans() && estimate.period_s < 0.25 &&
                  samples_.back().time_s - samples_.front().time_s < 2
              ? ScanEstimate{true, 4}
              : estimate);
  }
  if (!impression_) TakeImpression();
}

ScanDetails SensorSurvey::details() const {
  // Shorter than any sensor's frames are apart.
  constexpr double kGuessedFrameGapS = 0.005;
  return {.frame_gap_s = config_.scan_period_s ? frame_gap_s_ : kGuessedFrameGapS,
          .scans = scans(),
          .delay_s = broadcast_ ? kBroadcastDelayS : 0,
          .provisional = !concluded(),
          .impression = impression_};
}

std::optional<ScanEstimate> SensorSurvey::Estimate(bool must_decide) const {
  const auto interval_s = scans() ? std::nullopt : ReportInterval(samples_, must_decide ? 1 : 5);
  if (interval_s) return ScanEstimate{false, *interval_s};
  const bool named =
      std::ranges::any_of(samples_, [](const ScanSample& sample) { return sample.address != 0; });
  if (!scans() && named && !must_decide) return std::nullopt;
  if (from_sensor_ || samples_.empty() || samples_[0].range_rate_mps)
    return EstimateScan(samples_, must_decide);
  // In grid coordinates, a beam turns about the middle of the plots and not about the origin.
  const Impression spread = Impression::Of(samples_, 0, false);
  std::vector<ScanSample> centred = samples_;
  for (ScanSample& sample : centred)
    sample.azimuth_deg =
        AzimuthDeg(sample.range_m * Direction(sample.azimuth_deg) - spread.middle_m);
  const auto beam = Length(spread.middle_m) > 2 * spread.reach_m
                        ? EstimateScan(centred, must_decide)
                        : std::nullopt;
  return beam && beam->rotating ? beam : EstimateScan(samples_, must_decide);
}

void SensorSurvey::Sample(const ScanSample& sample) {
  if (concluded() && sample.time_s < check_s_) return;
  samples_.push_back(sample);
  const std::size_t count = samples_.size();
  // Two samples from each end, so that one wild time does not end the survey.
  const double span_s = count < 4
                            ? 0
                            : std::min(samples_[count - 1].time_s, samples_[count - 2].time_s) -
                                  std::max(samples_[0].time_s, samples_[1].time_s);
  const bool overdue = std::abs(span_s) > kLongestSurveyS || count >= kMostSurveyedInputs;
  const auto lasted = [&](double scans, double least_s) {
    return concluded() && (overdue || span_s >= std::max(scans * *config_.scan_period_s, least_s));
  };
  if (overdue) Conclude();
  const bool look_is_over = lasted(kScansOfALook, 1);
  if (look_is_over && !period_is_open_) return EndLook();
  if ((look_is_over || !concluded()) && (overdue || count >= kRetryGrowth * tried_samples_ ||
                                         span_s > kRetryGrowth * tried_span_s_)) {
    tried_samples_ = count;
    tried_span_s_ = std::max(span_s, tried_span_s_);
    std::optional<ScanEstimate> estimate = Estimate(overdue);
    if (!estimate && !concluded() && span_s >= 1) {
      // The first picture does not wait for a sure estimate, since the look goes on.
      estimate = Estimate(true);
      if (estimate &&
          (span_s < 3 * estimate->period_s || count < 8 || estimate->period_s < kFlushPeriodS ||
           (estimate->by_revisits && estimate->period_s > kQuickFramesS)))
        estimate.reset();
    }
    const bool may_revisit = estimate && !estimate->rotating && scans() &&
                             estimate->period_s > kQuickFramesS && count < 10 * kMostProbes;
    const bool ends = estimate && look_is_over && (!may_revisit || span_s >= kLongestRevisitS);
    if (estimate && (ends || looks_ == 0)) Adopt(*estimate);
    if (ends || overdue) return EndLook();
    if (look_is_over) TakeImpression();
  }
  // A name, or a long range, tells at once what the sensor watches.
  const bool plain = sample.address != 0 || (from_sensor_ && sample.range_m > 30e3 && count < 4) ||
                     config_.max_range_m > 30e3;
  if (concluded() &&
      ((!impression_ && plain) || ((!impression_ || changed_) && lasted(kScansToStart, 0.15))))
    TakeImpression();
}

void SensorSurvey::Adopt(const ScanEstimate& estimate) {
  const bool beam = estimate.rotating || (stated_period_s_ && scans());
  const double period_s = RoundedPeriod(
      estimate.rotating ? estimate.period_s : stated_period_s_.value_or(estimate.period_s));
  if (concluded()) {
    if (config_.rotating == true && estimate.by_revisits) return;
    // A beam's period is sure, and the first look only refines itself. Frames and revisits may be
    // those of a lull, so they must be far slower, or be found by two looks running.
    const bool slow = config_.scan_period_s > kQuickFramesS;
    const bool sure = beam || looks_ == 0 || (slow && period_s > 3.5 * *config_.scan_period_s);
    const std::optional<double> dissent_s = std::exchange(dissent_s_, std::nullopt);
    if (beam == config_.rotating &&
        !Differ(period_s, *config_.scan_period_s, beam || looks_ == 0 ? 1.02 : kOtherFactor))
      return;
    // A quick sensor that has nothing to report sends no frame, which is no reason to think it
    // slower.
    if (!sure && !slow && config_.scan_period_s >= kFlushPeriodS &&
        (period_s > 4 * *config_.scan_period_s ||
         (period_s > *config_.scan_period_s && KeepsPace(samples_, *config_.scan_period_s))))
      return;
    if (!sure && (!dissent_s || Differ(period_s, *dissent_s, kOtherFactor))) {
      if (!dissent_s && Differ(period_s, *config_.scan_period_s, kOtherFactor))
        dissent_s_ = period_s;
      return;
    }
  }
  if (rotating_is_open_ || !config_.rotating) config_.rotating = beam;
  if (!period_is_open_ && config_.scan_period_s) return;
  config_.scan_period_s = period_s;
  frame_gap_s_ = estimate.frame_gap_s;
}

void SensorSurvey::TakeImpression() {
  if (std::ranges::all_of(samples_, &ScanSample::is_marker)) return;
  changed_ = false;
  ++impressions_;
  const double reach_m = impression_ ? impression_->reach_m : 0;
  impression_ = Impression::Of(samples_, *config_.scan_period_s, from_sensor_);
  // One look may catch only the near targets.
  impression_->reach_m = std::max(impression_->reach_m, 0.7 * reach_m);
  if (!scans()) impression_->period_s = 0;
  if (config_.max_range_m) impression_->reach_m = *config_.max_range_m;
}

// Each look waits twice as long as the last, from 8 scans or 4 s up to 32 times that.
void SensorSurvey::EndLook() {
  TakeImpression();
  const double pause_s = std::max(8 * *config_.scan_period_s, 4.0);
  check_s_ = samples_.back().time_s + (dissent_s_ ? 0 : pause_s * (1U << std::min(checks_++, 5U)));
  count_ = {samples_.back().time_s, pause_s / 4};
  ++looks_;
  samples_ = {};
  tried_samples_ = 0;
  tried_span_s_ = 0;
}

void SensorSurvey::CompareRate(double time_s) {
  const double span_s = std::abs(time_s - std::exchange(count_.from_s, time_s));
  const double plots = std::exchange(count_.plots, 0) + 1;
  if (count_.usual_per_s == 0) count_.usual_per_s = plots / span_s;
  count_.most = 3 * count_.usual_per_s * count_.span_s + 10;
  const double expected = count_.usual_per_s * span_s;
  if (!Differ(plots, expected, kOtherFactor) ||
      Square(plots - expected) < std::max(plots, expected) * 2)
    return;
  LookAgain();
  changed_ = samples_.empty() && plots > 3 * expected;
  checks_ = 0;
}

}  // namespace radartrack
