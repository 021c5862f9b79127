#include "radartrack/core/tracking/internal/reorder_queue.h"

#include <algorithm>
#include <utility>

namespace radartrack {

void ReorderQueue::Push(Measurement&& plot) {
  if (first_ > 0 && first_ >= 4 * size()) {
    plots_.erase(plots_.begin(), plots_.begin() + first_);
    sorted_ -= std::exchange(first_, 0);
  } else if (plots_.size() == plots_.capacity()) {
    if (first_ <= plots_.size() / 3) plots_.reserve(plots_.size() + plots_.size() / 4 + 64);
    plots_.erase(plots_.begin(), plots_.begin() + first_);
    sorted_ -= std::exchange(first_, 0);
  }
  if (sorted_ == plots_.size() && (size() == 0 || plots_.back().time_s <= plot.time_s)) {
    ++sorted_;
  } else {
    earliest_stray_s_ = std::min(earliest_stray_s_, plot.time_s);
  }
  plot.arrival = arrivals_++;
  plots_.push_back(std::move(plot));
}

std::span<const Measurement> ReorderQueue::Sorted() {
  if (sorted_ < plots_.size()) {
    const auto from = std::ranges::upper_bound(plots_.begin() + first_, plots_.begin() + sorted_,
                                               earliest_stray_s_, {}, &Measurement::time_s);
    std::ranges::sort(from, plots_.end(), {}, [this](const Measurement& plot) {
      return std::pair(plot.time_s, plot.arrival - arrivals_);  // Right across a wrap-around.
    });
    sorted_ = plots_.size();
    earliest_stray_s_ = kNever;
  }
  return std::span(plots_).subspan(first_);
}

}  // namespace radartrack
