#include "radartrack/core/tracking/internal/time/watermarks.h"
#include <algorithm>
#include <cmath>
#include <utility>

namespace radartrack {
namespace {

// In scans of the sensor.
constexpr double kLeadMemoryScans = 3;
constexpr double kPeakMemoryScans = 20;
// An idle sensor may only have had nothing to report, so its lag is allowed for this many times its
// patience.
constexpr double kIdleAllowance = 4;
constexpr double kLongPauseS = 3;

void MeasureLead(SensorProgress& own, double others_s, double step_s, double period_s) {
  const double lead_s = own.newest_s() - others_s;
  const double fading = 1 / (1 + step_s / (kPeakMemoryScans * period_s));
  own.peak_lag_s = std::max(fading * own.peak_lag_s, -lead_s);
  // Against sensors that stand still, a lead says nothing.
  if (std::exchange(own.others_s, others_s) == others_s) return;
  own.compared_s += step_s;
  own.lead_s += (lead_s - own.lead_s) * step_s /
                std::clamp(own.compared_s, step_s, kLeadMemoryScans * period_s);
  own.lead_spread_s = std::max(fading * own.lead_spread_s, std::abs(lead_s - own.lead_s));
}

}  // namespace

void Watermarks::Fit(Sensors sensors) {
  progress_.resize(sensors.size());
  for (std::uint32_t i = 0; i < size(); ++i) {
    SensorProgress& own = progress_[i];
    if (own.started() || sensors[i].last_heard_s == -kNever) continue;
    own.clock.MoveTo(sensors[i].last_heard_s);
    own.heard_at_s = own.noted_s = own.newest_s();
    MoveTo(own.newest_s());
  }
}

void Watermarks::AddSuspect(const KeptMeasurement& plot, bool behind) {
  const std::uint32_t sensor = plot.View().sensor;
  progress_.resize(std::max(size(), sensor + 1));
  progress_[sensor].suspects.plots.push_back(plot);
  progress_[sensor].suspects.behind = behind;
}

void Watermarks::Note(std::uint32_t sensor, Sensors sensors, const Settings& settings) {
  SensorProgress& own = progress_[sensor];
  const double period_s = sensors[sensor].period_s();
  const double step_s = std::min(own.newest_s() - own.noted_s, period_s);
  // A sensor that joins, or comes back with a backlog, may run ahead of slow links all at once.
  if (!Live(sensor, sensors) || own.noted_s == -kNever || sensors[sensor].timing.too_late) {
    for (std::uint32_t i = 0; i < size(); ++i) {
      if (!Live(i, sensors)) continue;
      progress_[i].excused_s =
          std::max(progress_[i].excused_s, progress_[i].newest_s() + *settings.options.max_lag_s);
    }
  }
  const double others_s = NewestOfLive(sensors, sensor);
  if (others_s != -kNever && step_s > 0 && newest_s_ >= excused_until_s_) {
    MeasureLead(own, others_s, step_s, period_s);
    own.peak_lag_s = std::min(own.peak_lag_s, *settings.options.max_lag_s);
  }
  own.streak = own.newest_s() - own.noted_s <= 1 ? own.streak + 1 : 0;
  MoveTo(own.newest_s());
  own.noted_s = own.newest_s();
  own.heard_at_s = newest_s_;
  if (holding()) own.excused_s = kNever;
}

void Watermarks::ForgetTime() {
  for (SensorProgress& own : progress_) own = {.suspects = std::move(own.suspects)};
  newest_s_ = excused_until_s_ = -kNever;
}

void Watermarks::Retime(std::uint32_t sensor, double by_s, Sensors sensors) {
  SensorProgress& own = progress_[sensor];
  own.clock.Shift(-by_s);
  own.promised_s -= by_s;
  own.noted_s -= by_s;
  own.review_s -= by_s;
  own.lead_s -= by_s;
  own.peak_lag_s = std::max(0.0, own.peak_lag_s + by_s);
  own.suspects.own_from_s -= by_s;
  own.suspects.lead_sum_s -= by_s * own.suspects.leads;
  for (KeptMeasurement& plot : own.suspects.plots) plot.Retime(by_s);

  // The others keep how long they have been silent.
  const double before_s = std::exchange(newest_s_, -kNever);
  for (const SensorProgress& any : progress_) MoveTo(any.newest_s());
  for (std::uint32_t i = 0; i < size(); ++i) {
    SensorProgress& any = progress_[i];
    if (std::isfinite(before_s)) any.heard_at_s += newest_s_ - before_s;
    if (any.excused_s != kNever) any.excused_s = std::min(any.excused_s, newest_s_);
    if (i != sensor && std::abs(by_s) > kFrameGap * sensors[i].period_s() + any.lead_spread_s) {
      any.compared_s = any.lead_s = any.lead_spread_s = 0;
    }
  }
}

void Watermarks::Excuse(double time_s, Sensors sensors) {
  for (std::uint32_t i = 0; i < size(); ++i) {
    if (Live(i, sensors)) progress_[i].excused_s = std::max(progress_[i].excused_s, time_s);
  }
}

void Watermarks::AwaitBacklogs(double until_s, Sensors sensors) {
  Excuse(until_s, sensors);
  excused_until_s_ = std::max(excused_until_s_, until_s);
}

void Watermarks::Release(double max_lag_s) {
  if (!holding()) return;
  excused_until_s_ = -kNever;
  for (SensorProgress& own : progress_) {
    if (own.excused_s == kNever) own.excused_s = own.newest_s() + max_lag_s;
  }
}

bool Watermarks::Live(std::uint32_t sensor, Sensors sensors) const {
  const SensorProgress& own = progress_[sensor];
  return !sensors[sensor].removed &&
         newest_s_ - std::max(own.heard_at_s, own.excused_s) <= PatienceS(sensors[sensor]);
}

bool Watermarks::Occasional(std::uint32_t sensor, Sensors sensors) const {
  return (sensors[sensor].scan.provisional || !sensors[sensor].scan.scans) &&
         progress_[sensor].streak < 4;
}

bool Watermarks::OthersPause(std::uint32_t sensor, Sensors sensors) const {
  const double long_s = std::max(kLongPauseS, PatienceS(sensors[sensor]));
  for (std::uint32_t i = 0; i < size(); ++i) {
    if (i != sensor && Live(i, sensors) && progress_[i].clock.step_s() <= long_s &&
        !Occasional(i, sensors))
      return false;
  }
  return true;
}

double Watermarks::NewestOfLive(Sensors sensors, std::uint32_t except) const {
  double newest_s = -kNever;
  for (std::uint32_t i = 0; i < size(); ++i) {
    if (i != except && Live(i, sensors)) newest_s = std::max(newest_s, progress_[i].newest_s());
  }
  return newest_s;
}

std::uint32_t Watermarks::Reference(Sensors sensors, std::uint32_t except) const {
  std::uint32_t first = kNobody;
  for (std::uint32_t i = 0; i < size(); ++i) {
    if (i == except || !Live(i, sensors) || !progress_[i].started()) continue;
    if (first == kNobody || sensors[i].rank < sensors[first].rank) first = i;
  }
  return first;
}

std::uint32_t Watermarks::Leader() const {
  return std::ranges::max_element(progress_, {}, &SensorProgress::newest_s) - progress_.begin();
}

double Watermarks::ReachedByAll(Sensors sensors) const {
  double time_s = newest_s_;
  for (std::uint32_t i = 0; i < size(); ++i) {
    const SensorProgress& own = progress_[i];
    if (Live(i, sensors) && !sensors[i].timing.too_late &&
        own.peak_lag_s > sensors[i].frame_gap_s()) {
      time_s = std::min(time_s, std::max(own.newest_s(), newest_s_ - own.peak_lag_s));
    }
  }
  return time_s;
}

// The time against which a lag is too long: the first sensor's, or the majority's if that is
// earlier. So a sensor that runs ahead is held back, and never makes the others late.
double Watermarks::Pace(Sensors sensors) {
  times_s_.clear();
  for (std::uint32_t i = 0; i < size(); ++i) {
    if (Live(i, sensors) && progress_[i].started() && !sensors[i].timing.too_late)
      times_s_.push_back(progress_[i].newest_s());
  }
  if (times_s_.empty()) return newest_s_;
  const auto middle = times_s_.begin() + times_s_.size() / 2;
  std::ranges::nth_element(times_s_, middle);
  const std::uint32_t first = Reference(sensors);
  return sensors[first].timing.too_late ? *middle : std::min(*middle, progress_[first].newest_s());
}

Watermarks::Horizon Watermarks::Least(Sensors sensors, double window_s, const Settings& settings) {
  const double max_lag_s = *settings.options.max_lag_s;
  const double pace_s = max_lag_s > 0 ? Pace(sensors) : newest_s_;
  Horizon least{kNever};
  for (std::uint32_t i = 0; i < size(); ++i) {
    const SensorProgress& own = progress_[i];
    const Sensor& sensor = sensors[i];
    if (sensor.removed || sensor.timing.too_late) continue;
    double time_s = kNever;
    if (Live(i, sensors)) {
      const bool excused = newest_s_ <= excused_until_s_ + PatienceS(sensor);
      time_s = std::max(own.clock.time_s(), excused ? -kNever : pace_s - max_lag_s) - window_s;
      if (Occasional(i, sensors) && !excused && own.promised_s == -kNever && own.suspects.empty())
        time_s = std::max(time_s, newest_s_ - own.peak_lag_s - window_s);
      // A sensor that always pauses long is not waited for through its pauses.
      if (own.clock.step_s() > kLongPauseS && newest_s_ > own.excused_s && own.compared_s > 0) {
        time_s = std::max(
            time_s, std::min(own.clock.time_s() + own.clock.step_s(), newest_s_ - own.peak_lag_s) -
                        kLongPauseS);
      }
    } else if (newest_s_ - own.heard_at_s <= kIdleAllowance * PatienceS(sensor) &&
               own.peak_lag_s > window_s) {
      time_s = newest_s_ - own.peak_lag_s - window_s;
    }
    if (const double delay_s = sensor.config().delay_s; delay_s > 0) {
      time_s = std::min(time_s, newest_s_ - delay_s - window_s);
    }
    const Horizon watermark{std::max(time_s, own.promised_s), own.promised_s >= time_s};
    if (watermark.time_s < least.time_s) least = watermark;
  }
  return least.time_s == kNever ? Horizon{newest_s_ - window_s} : least;
}

}  // namespace radartrack
