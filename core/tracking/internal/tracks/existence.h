#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// The probabilities that a target goes out of sight, and comes back, between two looks. Tuned.
inline constexpr double kHiding = 0.003;
inline constexpr double kEmerging = 0.12;

// The probability that a track has a target, after Musicki, Evans and Stankovic's integrated PDA.
//
// Real misses come in bursts, so a target that exists is either visible or hidden. A few misses
// move the weight from visible to hidden and take the track off the picture, while it stays likely
// enough to return.
class Existence {
 public:
  Existence() = default;
  explicit Existence(double probability) : visible_(probability) {}

  double visible() const { return visible_; }
  double LogOdds() const { return std::log(visible_ / (1 - visible_ + 1e-15)); }
  double probability() const { return visible_ + hidden_; }

  // The same, one look later. `ending` is the probability that a target leaves in that time.
  Existence Aged(double ending) const {
    const double moved = kHiding * visible_ - kEmerging * hidden_;
    Existence aged;
    aged.visible_ = (1 - ending) * (visible_ - moved);
    aged.hidden_ = (1 - ending) * (hidden_ + moved);
    return aged;
  }

  // The odds that a plot is this track's rather than clutter. `ratio` is the plot's likelihood
  // from the target, over the density of clutter.
  double Odds(double detection_probability, double ratio) const {
    const double detected = visible_ * detection_probability;
    return detected * ratio / (1 - detected);
  }

  // After a look that found a plot with this `ratio`, or none: a ratio of zero.
  void Observe(double detection_probability, double ratio) {
    const double evidence = 1 - detection_probability + detection_probability * ratio;
    const double scale = 1 / (1 - visible_ + visible_ * evidence);
    visible_ *= evidence * scale;
    hidden_ *= scale;
  }

  // Keeps a lost track's target possible, however many looks a quick sensor has had.
  void KeepHidden(double least) { hidden_ = std::max(hidden_, std::min(least, 1 - visible_)); }

  // The target is where no sensor looks.
  void Hide() { hidden_ += std::exchange(visible_, 0); }

 private:
  friend struct Schema<Existence>;

  double visible_ = 0;
  double hidden_ = 0;
};

}  // namespace radartrack
