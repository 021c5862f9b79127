#pragma once

#include <algorithm>
#include <utility>

#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// The newest of a sensor's times that is believed.
//
// Moving on makes older plots late, so one plot alone moves the clock only as far as is harmless or
// usual. A longer step needs a second plot to agree.
class EventClock {
 public:
  bool started() const { return time_s_ != -kNever; }
  double time_s() const { return time_s_; }
  // The longest of its recent steps.
  double step_s() const { return usual_step_s_ / kStepMargin; }

  // `vouched` says that another sensor has got as far.
  void Observe(double time_s, double window_s, bool vouched) {
    const double agreed_s = std::min(time_s, std::exchange(previous_s_, time_s));
    if (!vouched && started() && Leaps(time_s, window_s)) StepTo(agreed_s);
    // The step that two plots have agreed on is usual now, so the clock does not stay one behind.
    if (vouched || !started() || !Leaps(time_s, window_s)) StepTo(time_s);
  }

  // Whether a step to `time_s` is longer than the sensor's have lately been.
  bool Leaps(double time_s, double window_s) const {
    return time_s - time_s_ > std::max(window_s, usual_step_s_);
  }

  void Shift(double by_s) {
    time_s_ += by_s;
    previous_s_ += by_s;
  }

  void MoveTo(double time_s) { time_s_ = std::max(time_s_, time_s); }

 private:
  friend struct Schema<EventClock>;

  static constexpr double kStepMemory = 0.9;
  static constexpr double kStepMargin = 1.25;

  void StepTo(double time_s) {
    if (time_s <= time_s_) return;
    if (started()) {
      usual_step_s_ = std::max(kStepMemory * usual_step_s_, kStepMargin * (time_s - time_s_));
    }
    time_s_ = time_s;
  }

  double time_s_ = -kNever;
  double previous_s_ = -kNever;
  double usual_step_s_ = 0;
};

}  // namespace radartrack
