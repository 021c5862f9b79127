#include "radartrack/core/tracking/internal/time/reorder_queue.h"

#include <numeric>
#include <ranges>
#include <utility>

namespace radartrack {

void ReorderQueue::Push(const Measurement& plot) {
  // Closing up only now moves a plot little more than once.
  if (first_ > size() - size() / 4) {
    plots_.erase(plots_.begin(), plots_.begin() + first_);
    sorted_ -= std::exchange(first_, 0);
  }
  if (sorted_ == plots_.size() && (size() == 0 || plots_.back().time_s <= plot.time_s)) {
    ++sorted_;
  }
  Append(plot);
}

void ReorderQueue::Append(const Measurement& plot) {
  if (plots_.size() == plots_.capacity()) plots_.reserve(plots_.size() + plots_.size() / 16 + 64);
  Measurement& appended = plots_.emplace_back(plot);
  if (plot.particulars != nullptr) {
    if (spare_particulars_.empty()) {
      spare_particulars_.push_back(
          particulars_.emplace_back(std::make_unique<Particulars>()).get());
    }
    appended.particulars = &(*spare_particulars_.back() = *plot.particulars);
    spare_particulars_.pop_back();
  }
}

void ReorderQueue::Pop(std::size_t count) {
  if (spare_particulars_.size() < particulars_.size()) {
    for (const Measurement& plot : std::span(plots_).subspan(first_, count)) {
      // They are the queue's own.
      if (plot.particulars != nullptr) {
        spare_particulars_.push_back(const_cast<Particulars*>(plot.particulars));
      }
    }
  }
  first_ += count;
}

void ReorderQueue::Retime(std::uint32_t sensor, double by_s) {
  for (Measurement& plot : std::span(plots_).subspan(first_)) {
    if (plot.sensor == sensor) plot.time_s -= by_s;
  }
  sorted_ = first_;
}

std::span<Measurement> ReorderQueue::Sorted() {
  if (sorted_ < plots_.size()) {
    MergeNewPlots();
    sorted_ = plots_.size();
  }
  return std::span(plots_).subspan(first_);
}

// A bucket sort. Plots are spread evenly in time as a rule, so that few buckets get more than one.
void ReorderQueue::SortKeys() {
  double first_s = kNever;
  double last_s = -kNever;
  for (const Measurement& plot : new_plots_) {
    first_s = std::min(first_s, plot.time_s);
    last_s = std::max(last_s, plot.time_s);
  }
  const std::size_t buckets = 2 * new_plots_.size();
  const double buckets_per_s = (buckets - 1) / std::max(last_s - first_s, 1e-9);
  const auto bucket_of = [&](double time_s) {
    return static_cast<std::uint32_t>((time_s - first_s) * buckets_per_s);
  };

  bucket_starts_.assign(buckets + 1, 0);
  for (const Measurement& plot : new_plots_) ++bucket_starts_[bucket_of(plot.time_s)];
  std::partial_sum(bucket_starts_.begin(), bucket_starts_.end(), bucket_starts_.begin());
  keys_.resize(new_plots_.size());
  for (auto i = static_cast<std::uint32_t>(keys_.size()); i-- > 0;)
    keys_[--bucket_starts_[bucket_of(new_plots_[i].time_s)]] = {new_plots_[i].time_s, i};

  for (auto key = keys_.begin(); (key = std::is_sorted_until(key, keys_.end())) != keys_.end();) {
    const std::uint32_t bucket = bucket_of(key->time_s);
    key = keys_.begin() + bucket_starts_[bucket + 1];
    std::sort(keys_.begin() + bucket_starts_[bucket], key);
  }
}

// Plots are large, so only their keys are sorted, and each is moved once or twice.
void ReorderQueue::MergeNewPlots() {
  new_plots_.assign(plots_.begin() + sorted_, plots_.end());
  SortKeys();
  std::size_t old = sorted_;
  std::size_t place = plots_.size();
  for (const Key& key : keys_ | std::views::reverse) {
    while (old > first_ && plots_[old - 1].time_s > key.time_s) plots_[--place] = plots_[--old];
    plots_[--place] = new_plots_[key.index];
  }
}

}  // namespace radartrack
