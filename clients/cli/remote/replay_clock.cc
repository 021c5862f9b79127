#include "radartrack/clients/cli/remote/replay_clock.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace radartrack::cli {

double ReplayClock::Advance(double time_s) {
  constexpr double kLongStepS = 10;
  constexpr int kInputsThatProveAStepBack = 20;
  if (!std::isfinite(time_s)) return played_s_;
  const double previous_s = std::exchange(previous_s_, time_s);

  inputs_behind_ = time_s < newest_s_ - kLongStepS ? inputs_behind_ + 1 : 0;
  // The first input has nothing to bear it out, so the second overrules it.
  const bool first_was_wild = inputs_seen_ == 1 && std::abs(time_s - newest_s_) > kLongStepS;
  if (inputs_seen_++ == 0 || first_was_wild || inputs_behind_ >= kInputsThatProveAStepBack) {
    newest_s_ = time_s;
    return played_s_;
  }

  const double believed_s = time_s > newest_s_ + kLongStepS ? std::min(time_s, previous_s) : time_s;
  if (believed_s > newest_s_) {
    if (believed_s - newest_s_ <= kLongestGapS) played_s_ += believed_s - newest_s_;
    newest_s_ = believed_s;
  }
  return played_s_;
}

}  // namespace radartrack::cli
